import { ref, watch, type Ref } from 'vue';

/** A choice that is remembered between runs. A stored value that is not among `choices` is ignored. */
export function preference<const T>(name: string, choices: readonly [initial: T, ...others: T[]]): Ref<T> {
  const key = `moraine.${name}`;
  const stored = localStorage.getItem(key);
  const value = ref(choices.find((choice) => String(choice) === stored) ?? choices[0]) as Ref<T>;
  watch(value, (chosen) => localStorage.setItem(key, String(chosen)));
  return value;
}

export function toggle(name: string, initial: boolean): Ref<boolean> {
  return preference(name, [initial, !initial]);
}
