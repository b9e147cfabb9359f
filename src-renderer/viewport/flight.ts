import { Spherical, Vector3 } from 'three';
import type { Rig } from './rig';

/** By the keys' places, whatever the layout: right, up and backwards. */
const moves: Readonly<Record<string, readonly [number, number, number]>> = {
  KeyW: [0, 0, -1],
  KeyS: [0, 0, 1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyQ: [0, -1, 0],
  KeyE: [0, 1, 0],
};

const radiansPerPixel = 0.003;

/** Flies until the button of `press` is let go: the mouse turns the head, and W A S D Q E move it. */
export function fly(rig: Rig, press: PointerEvent, onMove: () => void): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const held = new Set<string>();
  let [pointer, hurried, before] = [press, false, performance.now()];

  function turn(event: PointerEvent): void {
    const gaze = new Spherical().setFromVector3(rig.target.clone().sub(rig.position));
    gaze.theta -= radiansPerPixel * (event.clientX - pointer.clientX);
    gaze.phi = Math.min(
      Math.max(gaze.phi + radiansPerPixel * (event.clientY - pointer.clientY), 0.02),
      Math.PI - 0.02,
    );
    pointer = event;
    onMove();
    rig.target.setFromSpherical(gaze).add(rig.position);
    rig.controls.update();
  }

  function note(event: KeyboardEvent): void {
    // These keys are also the tools' shortcuts.
    event.stopPropagation();
    hurried = event.shiftKey;
    if (event.type === 'keyup') held.delete(event.code);
    else if (event.code in moves) held.add(event.code);
  }

  function travel(): void {
    if (listening.signal.aborted) return;
    requestAnimationFrame(travel);
    const seconds = Math.min((performance.now() - before) / 1000, 0.1);
    before = performance.now();
    if (held.size === 0) return;
    const step = new Vector3();
    for (const code of held) step.add(new Vector3(...moves[code]));
    step.applyQuaternion(rig.camera.quaternion).multiplyScalar(seconds * rig.span * (hurried ? 3 : 0.8));
    onMove();
    rig.position.add(step);
    rig.target.add(step);
    rig.controls.update();
  }

  window.addEventListener('pointermove', turn, options);
  window.addEventListener('keydown', note, options);
  window.addEventListener('keyup', note, options);
  for (const end of ['pointerup', 'pointercancel'])
    window.addEventListener(end, () => listening.abort(), options);
  travel();
}
