import { watch } from 'vue';
import { useDocument } from '../document/store';
import { useEngine } from '../engine/store';
import { useTime } from './store';

/** Moves the playhead while playing. Every frame is shown: it waits for those still being cooked. */
export function startPlayback(): void {
  const [document, engine, time] = [useDocument(), useEngine(), useTime()];
  let request = 0;
  let due = 0;

  function tick(now: number): void {
    request = requestAnimationFrame(tick);
    if (now < due || engine.picture.frame !== time.frame || !engine.picture.complete) return;
    const period = 1000 / document.project.timeline.fps;
    // Time lost to a slow frame is not made up by hurrying the next ones.
    due = Math.max(due, now - period / 2) + period;
    const [first, last] = time.range;
    if (time.frame < last) time.seek(Math.max(time.frame + 1, first));
    else if (time.loop) time.seek(first);
    else time.playing = false;
  }

  watch(
    () => time.playing && !time.live,
    (running) => {
      cancelAnimationFrame(request);
      if (running) request = requestAnimationFrame(tick);
    },
  );
}
