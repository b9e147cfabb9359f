import { dirname, resolve } from 'pathe';
import { registry } from '../../nodes';
import type { ProjectDocument } from '../../src-engine/graph/document';
import { parseDocument } from '../../src-engine/graph/parse';
import type { Plan } from '../../src-engine/graph/plan';
import { Planner, refusal } from '../../src-engine/graph/planner';
import type { FileHost } from '../../src-engine/host';
import { applyOverride } from './overrides';

/** Reads and plans a project, and refuses it if any node has a problem. */
export async function loadProject(
  file: string,
  host: FileHost,
  settings: readonly string[] = [],
): Promise<{ document: ProjectDocument; plan: Plan }> {
  const path = resolve(file);
  const document = parseDocument(await host.readFile(path), file);
  for (const setting of settings) applyOverride(document, setting);
  const plan = await new Planner(registry, host).plan(document, dirname(path));
  if (plan.problems.length > 0) throw refusal(plan.problems);
  return { document, plan };
}

export async function loadPlan(...given: Parameters<typeof loadProject>): Promise<Plan> {
  return (await loadProject(...given)).plan;
}
