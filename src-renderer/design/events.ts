import { onScopeDispose } from 'vue';

/** Listens on the window for as long as the calling component lives. */
export function useWindowEvent<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => unknown,
  capture = false,
): void {
  window.addEventListener(type, listener, capture);
  onScopeDispose(() => window.removeEventListener(type, listener, capture));
}

export function isTextEntry(target: EventTarget | null): boolean {
  const textual = 'textarea, input:not([type=checkbox], [type=range], [type=color], [type=radio])';
  return target instanceof HTMLElement && (target.isContentEditable || target.matches(textual));
}
