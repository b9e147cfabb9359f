import { dirname, resolve } from 'pathe';
import { registry } from '../../nodes';
import type { ProjectDocument } from '../../src-engine/graph/document';
import { checkProjectSize } from '../../src-engine/graph/json-source';
import { parseProject } from '../../src-engine/graph/parse';
import type { Hint, Plan } from '../../src-engine/graph/plan';
import { Planner, refusal } from '../../src-engine/graph/planner';
import { quote } from '../../src-engine/graph/suggest';
import type { FileHost } from '../../src-engine/host';
import { applyOverride } from './overrides';
import { printable } from './terminal';

function describeHint({ node, message, param, value, unlessSet }: Hint): string {
  const advice = `Set ${param} to ${quote(value)}${unlessSet ? ', or to its default to keep it as it is' : ''}.`;
  return `moraine: hint: node ${quote(node)}: ${message} ${advice}`;
}

/** Reads and plans a project, and refuses it if any node has a problem. Hints go to standard error. */
export async function loadProject(
  file: string,
  host: FileHost,
  settings: readonly string[] = [],
): Promise<{ document: ProjectDocument; plan: Plan }> {
  const path = resolve(file);
  checkProjectSize((await host.stat(path))?.size ?? 0, file);
  const { document, lineOf } = parseProject(await host.readFile(path), file);
  const written = new Map(document.nodes.map(({ id, params }) => [id, { ...params }]));
  for (const setting of settings) applyOverride(document, setting);
  const plan = await new Planner(registry, host).plan(document, dirname(path));
  for (const hint of plan.hints) console.error(printable(describeHint(hint)));
  if (plan.problems.length === 0) return { document, plan };
  throw refusal(plan.problems, (problem) => {
    const { node, param = '' } = problem;
    const value = document.nodes.find(({ id }) => id === node)?.params?.[param];
    return value === written.get(node)?.[param] ? `${file}, line ${lineOf(problem)}: ` : '--set: ';
  });
}
