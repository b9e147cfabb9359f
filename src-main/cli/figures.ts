import type { CookSummary } from '../../src-engine/cook/cook';

/** For example "12,345 particles" or "1 frame". */
export function counted(count: number, noun: string): string {
  return `${Math.round(count).toLocaleString('en-US')} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

/** For example "0:07" or "1:02:03". */
export function formatClock(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (value: number): string => `${value}`.padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}

export function describeWritten({ node, wedge, paths }: CookSummary['written'][number]): string {
  const more = paths.length > 1 ? ` and ${paths.length - 1} more` : '';
  return `${node}${wedge ? `, wedge ${wedge}` : ''}: ${paths[0]}${more}`;
}
