import type { Change } from './variables';

/** One simulation of a search. */
export interface Trial {
  /** One for each of the report's variables. */
  readonly values: readonly number[];
  /** How far the material is from the goal, in metres. Absent if the simulation failed. */
  readonly miss?: number;
  readonly failure?: string;
  /** How the task was made easier, on a detour out of a dead end. The miss is then that of the easier task. */
  readonly easing?: string;
}

/** How a fit stands. Plain data. */
export interface FitReport {
  readonly node: string;
  readonly variables: readonly { readonly name: string; readonly unit?: string }[];
  readonly cellSize: number;
  readonly tolerance: number;
  readonly iterations: number;
  /** The first has the project's own values. */
  readonly trials: readonly Trial[];
  /** The place among `trials` of the least miss, once there is one. */
  readonly best?: number;
  /** What gives the project the best values. Empty while they are its own. */
  readonly changes: readonly Change[];
  /** The share of the running trial that is done. */
  readonly progress: number;
  /** Absent while it runs. */
  readonly outcome?: 'reached' | 'settled' | 'exhausted' | 'stopped';
}

export function formatMiss(metres: number): string {
  const [factor, unit] = metres >= 1 ? [1, 'm'] : metres >= 0.01 ? [100, 'cm'] : [1000, 'mm'];
  return `${Number((metres * factor).toPrecision(3))} ${unit}`;
}

/** How a fit ended, in a sentence or two. */
export function verdictOf({ outcome, trials, best }: FitReport): string {
  if (best === undefined) return 'Stopped before the first iteration ended.';
  const runs = `${trials.length} ${trials.length === 1 ? 'iteration' : 'iterations'}`;
  const miss = formatMiss(trials[best].miss!);
  const gain = best > 0 ? `${miss}, down from ${formatMiss(trials[0].miss!)}` : `${miss}, as it was`;
  if (outcome === 'reached') return `Reached the goal in ${runs}: the miss is ${gain}.`;
  if (outcome === 'settled') return `Could get no nearer after ${runs}: the miss is ${gain}.`;
  if (outcome === 'exhausted') return `Used all ${runs}: the miss is ${gain}. Fit again to go on from there.`;
  return `Stopped after ${runs}: the miss is ${gain}.`;
}
