import { expect, it } from 'vitest';
import { registry } from '../../nodes';
import { extract, paste } from '../../src-renderer/document/edits/clipboard';
import { removeItems, renameNode } from '../../src-renderer/document/edits/nodes';
import { items } from '../../src-renderer/document/items';
import { choicesFor } from '../../src-renderer/fit/choices';
import { openStore, pile } from '../editor/session';
import { vary } from './projects';

const aim = {
  id: 'aim',
  type: 'fit',
  inputs: { source: 'sim' },
  params: { vary: [vary('fill', 'velocity', { max: 3 }), vary('sand', 'density')] },
};

it('what a fit varies follows a node that is renamed or pasted with it, and goes with one that is deleted', () => {
  const { store, node } = openStore([...pile, aim]);
  store.edit('Rename', (draft) => renameNode(draft, 'fill', 'throw'));
  store.edit('Delete', (draft) => removeItems(draft, registry, items({ nodes: ['sand'] })));
  expect(node('aim').params.vary).toEqual([vary('throw', 'velocity', { max: 3 })]);

  const fragment = extract(store.project, items({ nodes: ['throw', 'aim'] }));
  const [emitter, fit] = store.edit('Paste', (draft) =>
    paste(draft, fragment, { at: [0, 0], keepSources: true }),
  ).nodes;
  expect(node(fit).params.vary).toEqual([vary(emitter, 'velocity', { max: 3 })]);
  expect(node('aim').params.vary[0].node).toBe('throw');
});

it("offers the numbers that feed a fit's solver, less those that are hidden, fixed or varied already", () => {
  const { store, node } = openStore([...pile, aim, { id: 'apart', type: 'sphere' }]);
  const offered = choicesFor(store.project, node('aim')).map((choice) => `${choice.node.id}.${choice.param}`);
  expect(offered).toEqual(
    expect.arrayContaining(['fill.angularVelocity', 'sand.frictionAngle', 'sim.gravity', 'ball.center']),
  );
  for (const name of ['fill.velocity', 'fill.seed', 'sand.bulkModulus', 'sim.cellSize', 'apart.center'])
    expect(offered).not.toContain(name);
});
