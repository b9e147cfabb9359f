import { reactive, watch, type Ref } from 'vue';

/** The room inside an element, which is none while its tab is hidden. */
export function useSize(element: Readonly<Ref<HTMLElement | null>>): { width: number; height: number } {
  const size = reactive({ width: 0, height: 0 });
  watch(element, (observed, _, onCleanup) => {
    if (!observed) return;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      [size.width, size.height] = [contentRect.width, contentRect.height];
    });
    observer.observe(observed);
    onCleanup(() => observer.disconnect());
  });
  return size;
}
