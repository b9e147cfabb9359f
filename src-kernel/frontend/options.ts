export interface CompileOptions {
  /** False leaves out the optimising passes, which must change no result. */
  readonly optimise?: boolean;
  /** Checks indices and assertions. */
  readonly debug?: boolean;
  /** Runs every loop in order, on one thread. */
  readonly serial?: boolean;
  /** A kernel fails once one iteration of a parallel loop, or its serial code, goes round more loops than this. */
  readonly loopLimit?: number;
  /** Takes each line that a kernel prints. By default it goes to the console, as do warnings. */
  onPrint?(line: string): void;
  onWarning?(message: string): void;
}

/** Set for the next loop by `loopConfig`. */
export interface LoopHints {
  readonly blockDim?: number;
  readonly serialize?: boolean;
  readonly bitVectorize?: boolean;
}
