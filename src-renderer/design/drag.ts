interface DragHandlers {
  /** The pointer has gone far enough for this to be a drag. */
  start?(): void;
  /** `dx` and `dy` are in pixels, from where the button went down. */
  move(event: PointerEvent, dx: number, dy: number): void;
  drop?(event: PointerEvent): void;
  /** Escape was pressed, or the system took the pointer. Without this, such a drag is dropped where it is. */
  cancel?(): void;
  click?(event: PointerEvent): void;
}

const threshold = 3;

/** Follows a press until its release, wherever the pointer goes, and tells a drag from a click. */
export function trackDrag(press: PointerEvent, handlers: DragHandlers): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let latest: PointerEvent | undefined;

  function move(event: PointerEvent): void {
    const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
    if (!latest && Math.hypot(dx, dy) < threshold) return;
    if (!latest) handlers.start?.();
    latest = event;
    handlers.move(event, dx, dy);
  }

  function release(event: PointerEvent): void {
    listening.abort();
    if (latest) handlers.drop?.(event);
    else handlers.click?.(event);
  }

  function interrupt(): void {
    listening.abort();
    if (handlers.cancel) handlers.cancel();
    else if (latest) handlers.drop?.(latest);
  }

  function holdKeys(event: KeyboardEvent): void {
    // A shortcut in mid-drag would edit what is being dragged.
    event.stopPropagation();
    if (event.key === 'Escape') interrupt();
  }

  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', release, options);
  window.addEventListener('pointercancel', interrupt, options);
  window.addEventListener('keydown', holdKeys, options);
}
