import type { FieldSource } from '../../src-engine/cook/source';
import { planSketch, type Mark, type Pens } from '../../src-engine/fields/sketch';
import { fieldSource } from '../../src-engine/fields/source';
import type { PlanContext } from '../../src-engine/graph/node';
import type { UserCode } from '../../src-engine/graph/params';
import type { ParticleFrame } from '../../src-engine/simulation/frame';
import { joined } from './wires';

/** The plan of a node that shows its fields as whatever `build` makes of the marks that its code draws. */
export function sketched(
  { code, capacity }: { readonly code: UserCode; readonly capacity: number },
  sources: readonly FieldSource[],
  context: PlanContext,
  pens: Pens,
  build: (marks: readonly Mark[], seconds: number) => Partial<ParticleFrame>,
): Promise<FieldSource> {
  const network = joined(sources);
  const compile = planSketch(context.node, code, network.specs, pens, capacity);
  return fieldSource(network, context, (bench) => {
    const sketch = compile(bench);
    return async (moment) => build(await sketch(moment), moment.time);
  });
}
