import type * as ast from '@babel/types';
import { closest, distance } from 'fastest-levenshtein';
import { Builder } from '../ir/builder';
import type { Schedule, Value, Variable } from '../ir/instructions';
import { CompileError, type CallSite, type SourceFile } from './compile-error';
import { Exits } from './exits';

/** The code that runs once for each iteration of a loop that is shared out, or the kernel's serial part. */
export interface Iteration {
  readonly schedule: Schedule;
  /** Identifies the iteration to the random number generator, which keeps its state in `randomState`. */
  readonly key: Value;
  readonly randomState: Variable;
}

/** Bounds the work of compiling, so that a runaway unroll is an error and not a hang. */
const MAX_STEPS = 2_000_000;

/** The state of lowering one kernel. */
export class Context {
  readonly builder = new Builder();
  readonly root = this.builder.block;
  readonly exits = new Exits(this.builder);
  /** Outermost first. */
  readonly calls: CallSite[] = [];
  iteration!: Iteration;
  loopCount = 0;
  private steps = 0;

  constructor(
    private file: SourceFile,
    private node?: ast.Node,
  ) {}

  /** Runs `lower` with errors pointing at `node`. */
  at<T>(file: SourceFile, node: ast.Node, lower: () => T): T {
    const [outerFile, outerNode] = [this.file, this.node];
    [this.file, this.node] = [file, node];
    if (++this.steps > MAX_STEPS)
      this.fail('This kernel is too large once unrolled. Use range() for long loops.');
    const result = lower();
    [this.file, this.node] = [outerFile, outerNode];
    return result;
  }

  site(name: string): CallSite {
    const { line, column } = this.node?.loc?.start ?? { line: 1, column: 0 };
    return { name, file: this.file.path, line, column: column + 1 };
  }

  fail(reason: string): never {
    const { line, column } = this.site('');
    throw new CompileError(reason, this.file, line, column, this.calls.toReversed());
  }

  /** Fails for an unknown name, with the nearest known one if there is a likely one. */
  failUnknown(reason: string, name: string, known: readonly string[]): never {
    const nearest = known.length > 0 ? closest(name, known) : undefined;
    const likely = nearest !== undefined && distance(name, nearest) <= Math.min(3, name.length / 2);
    return this.fail(likely ? `${reason} Did you mean '${nearest}'?` : reason);
  }
}
