import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

export interface LogEntry {
  readonly id: number;
  readonly time: Date;
  readonly level: 'info' | 'error';
  readonly text: string;
  readonly node?: string;
}

const mostKept = 500;

export const useLog = defineStore('log', () => {
  const entries = shallowRef<readonly LogEntry[]>([]);
  let count = 0;

  function add(level: LogEntry['level'], text: string, node?: string): void {
    entries.value = [...entries.value, { id: count++, time: new Date(), level, text, node }].slice(-mostKept);
  }

  return { entries, add, clear: (): void => void (entries.value = []) };
});
