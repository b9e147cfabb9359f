import type { OrbitControls } from 'three/addons/controls/OrbitControls.js';

/** Longer than the gaps between the notches of a wheel. */
const REST_MILLISECONDS = 250;

/** Tells whether the user is moving the camera. A drag that pauses still counts, until the button is let go. */
export class Motion {
  moving = false;
  private held = false;
  private timer?: ReturnType<typeof setTimeout>;

  /** `isFree` is false while the view follows a camera node, whose own moves are part of the shot. */
  constructor(
    controls: OrbitControls,
    isFree: () => boolean,
    private readonly rested: () => void,
  ) {
    controls.addEventListener('start', () => (this.held = true));
    controls.addEventListener('end', () => {
      this.held = false;
      this.awaitRest();
    });
    controls.addEventListener('change', () => {
      this.moving ||= isFree();
      if (isFree()) this.awaitRest();
    });
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private awaitRest(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.held || !this.moving) return;
      this.moving = false;
      this.rested();
    }, REST_MILLISECONDS);
  }
}
