import type { Access, Block, Buffer, Compute, Store, Value, Variable } from '../../ir/instructions';
import { walk } from '../../ir/traverse';
import { isFloat } from '../../ir/types';

/** A string stands for one number of a kernel's own field. */
export type Holder = Value | Variable | Buffer | Store | string;

/** Whether an operation's result follows its operand number `at`. */
export type Carries = (compute: Compute, at: number) => boolean;

const STEPWISE: ReadonlySet<string> = new Set(['floor', 'ceil', 'trunc', 'round', 'bitcast']);

export const carriesDerivative: Carries = ({ operation, type, args }, at) =>
  isFloat(type.scalar) &&
  isFloat(args[at].type.scalar) &&
  !STEPWISE.has(operation) &&
  (operation !== 'deriveAs' || at === 1);

function link(edges: Map<Holder, Holder[]>, from: Holder, to: Holder): void {
  if (edges.has(from)) edges.get(from)!.push(to);
  else edges.set(from, [to]);
}

function reach(edges: ReadonlyMap<Holder, Holder[]>, starts: Iterable<Holder>): Set<Holder> {
  const reached = new Set(starts);
  for (const holder of reached) edges.get(holder)?.forEach((next) => reached.add(next));
  return reached;
}

/** Where numbers can go within a kernel, whatever the order of its instructions. A write holds what it writes. */
export class Flow {
  private readonly onward = new Map<Holder, Holder[]>();
  private readonly back = new Map<Holder, Holder[]>();

  /** `homeOf` names the memory of an access, if numbers are to be followed through it. */
  constructor(
    root: Block,
    carries: Carries,
    homeOf: (access: Access) => Holder | undefined = () => undefined,
  ) {
    const join = (from: Holder, to: Holder): void => {
      link(this.onward, from, to);
      link(this.back, to, from);
    };
    walk(root, (it) => {
      if (it.op === 'compute') it.args.forEach((arg, at) => carries(it, at) && join(arg, it));
      else if (it.op === 'shuffle') it.args.forEach((arg) => join(arg, it));
      else if (it.op === 'assign') join(it.args[0], it.variable);
      else if (it.op === 'get') join(it.variable, it);
      else if ('buffer' in it) {
        const home = homeOf(it);
        if (it.op !== 'load') join(it.args[1], it);
        if (home && it.op !== 'load') join(it, home);
        if (home && it.op !== 'store') join(home, it);
      }
    });
  }

  from(sources: Iterable<Holder>): Set<Holder> {
    return reach(this.onward, sources);
  }

  to(sinks: Iterable<Holder>): Set<Holder> {
    return reach(this.back, sinks);
  }
}
