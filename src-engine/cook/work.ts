/** The solver's work, not counting frames that came from a cache. */
export interface Work {
  readonly substeps: number;
  readonly particleSteps: number;
  readonly simulateSeconds: number;
}

export function totalWork(parts: readonly Work[]): Work {
  const sum = (key: keyof Work): number => parts.reduce((total, part) => total + part[key], 0);
  return {
    substeps: sum('substeps'),
    particleSteps: sum('particleSteps'),
    simulateSeconds: sum('simulateSeconds'),
  };
}
