import { describe, expect, it } from 'vitest';
import { registry } from '../../nodes';
import { boxOf, holdsBox, overlaps } from '../../src-renderer/document/boxes';
import { arrange } from '../../src-renderer/document/edits/arrange';
import { extract, paste } from '../../src-renderer/document/edits/clipboard';
import { setCode } from '../../src-renderer/document/edits/code';
import { toggleDisplay } from '../../src-renderer/document/edits/flags';
import { addNode, removeItems, renameNode } from '../../src-renderer/document/edits/nodes';
import { setAtFrame } from '../../src-renderer/document/edits/parameters';
import { collapse, expand, togglePromotion } from '../../src-renderer/document/edits/subnetworks';
import { connect, insertOnWire, wiresOf } from '../../src-renderer/document/edits/wires';
import { items } from '../../src-renderer/document/items';
import { viewNetwork } from '../../src-renderer/document/network';
import { sectionsOf } from '../../src-renderer/parameters/sections';
import { openStore, pile } from './session';

const nodes = (...ids) => items({ nodes: ids });

describe('wires', () => {
  it('replace the wire of a single socket and join the list of a socket that takes many', () => {
    const { store, node } = openStore([...pile, { id: 'wall', type: 'collider' }]);
    store.edit('Wire', (draft) => {
      connect(draft, registry, { from: 'ball', to: 'ground', input: 'geometry' });
      connect(draft, registry, { from: 'wall', to: 'sim', input: 'colliders' });
    });
    expect([node('ground').inputs.geometry, node('sim').inputs.colliders]).toEqual([
      'ball',
      ['ground', 'wall'],
    ]);
  });

  it('are refused with the reason when of the wrong kind or closing a cycle', () => {
    const { store } = openStore([...pile, { id: 'again', type: 'transform', inputs: { geometry: 'moved' } }]);
    const wire = (from, to, input) => () =>
      store.edit('Wire', (draft) => connect(draft, registry, { from, to, input }));
    expect(wire('sand', 'fill', 'geometry')).toThrow(/takes geometry.*gives a material/);
    expect(wire('again', 'moved', 'geometry')).toThrow(/cycle/);
  });

  it('take a node between their ends', () => {
    const { store, node } = openStore([...pile, { id: 'tilt', type: 'transform' }]);
    store.edit('Insert', (draft) =>
      insertOnWire(draft, registry, 'tilt', { from: 'floor', to: 'ground', input: 'geometry' }),
    );
    expect([node('tilt').inputs, node('ground').inputs]).toEqual([
      { geometry: 'floor' },
      { geometry: 'tilt' },
    ]);
  });

  it('close up over a deleted modifier, and go with any other deleted node', () => {
    const { store, node } = openStore();
    store.edit('Delete', (draft) => removeItems(draft, registry, nodes('moved', 'sand', 'ground')));
    expect([node('fill').inputs, node('sim').inputs]).toEqual([{ geometry: 'ball' }, { emitters: ['fill'] }]);
  });

  it('follow a renamed node', () => {
    const { store, node } = openStore();
    store.edit('Rename', (draft) => renameNode(draft, 'fill', ' heap '));
    expect(node('sim').inputs.emitters).toEqual(['heap']);
  });
});

describe('pasting', () => {
  const pasted = (keepSources) => {
    const { store, node } = openStore();
    const fragment = extract(store.project, nodes('moved', 'fill'));
    store.edit('Paste', (draft) => paste(draft, fragment, { network: undefined, at: [0, 900], keepSources }));
    return [node('moved2').inputs, node('fill2').inputs];
  };

  it('wires the copies to each other and to the sources of the originals', () => {
    expect(pasted(true)).toEqual([{ geometry: 'ball' }, { geometry: 'moved2', material: 'sand' }]);
  });

  it("does not wire another project's nodes to namesakes here", () => {
    expect(pasted(false)).toEqual([undefined, { geometry: 'moved2' }]);
  });
});

describe('a subnetwork', () => {
  function collapsed() {
    const session = openStore();
    session.store.edit('Collapse', (draft) => {
      collapse(draft, nodes('ball', 'moved', 'fill'), undefined);
      togglePromotion(draft, 'subnetwork', 'ball', 'radius');
    });
    return session;
  }

  it('has a socket for each wire that crosses it, and shows the far ends inside', () => {
    const { project } = collapsed().store;
    const card = viewNetwork(project, registry, undefined).cards.find(({ id }) => id === 'subnetwork');
    expect([...card.inputs, ...card.outputs].map(({ label }) => label)).toEqual(['fill · Material', 'fill']);
    const inside = viewNetwork(project, registry, 'subnetwork');
    expect(inside.cards.filter(({ portal }) => portal).map(({ id }) => id)).toEqual(['sand', 'sim']);
    expect(inside.links).toHaveLength(4);
  });

  it('changes no wire by collapsing or expanding', () => {
    const { store, node } = collapsed();
    expect(wiresOf(store.project)).toEqual(wiresOf({ nodes: pile }));
    store.edit('Expand', (draft) => expand(draft, registry, 'subnetwork'));
    expect(wiresOf(store.project)).toEqual(wiresOf({ nodes: pile }));
    expect([node('subnetwork'), node('ball').parent]).toEqual([undefined, undefined]);
  });

  it('is copied with its contents, and the copy promotes its own', () => {
    const { store, node } = collapsed();
    const fragment = extract(store.project, nodes('subnetwork'));
    store.edit('Paste', (draft) =>
      paste(draft, fragment, { network: undefined, at: [0, 900], keepSources: true }),
    );
    const entries = new Map(store.project.nodes.map((entry) => [entry.id, entry]));
    const [{ rows }] = sectionsOf(node('subnetwork2'), entries, registry);
    expect(rows.map(({ binding }) => [binding.node.id, binding.name])).toEqual([['ball2', 'radius']]);
  });

  it('takes its contents with it when deleted', () => {
    const { store } = collapsed();
    store.edit('Delete', (draft) => removeItems(draft, registry, nodes('subnetwork')));
    expect(store.project.nodes.map(({ id }) => id)).toEqual(['sand', 'floor', 'ground', 'sim', 'points']);
  });

  it('leaves no node unreachable when a file nests subnetworks in a ring', () => {
    const { store } = openStore([
      { id: 'a', type: 'subnetwork', parent: 'b' },
      { id: 'b', type: 'subnetwork', parent: 'a' },
      { id: 'lost', type: 'box', parent: 'gone' },
    ]);
    expect(viewNetwork(store.project, registry, undefined).cards.map(({ id }) => id)).toEqual(['b', 'lost']);
  });
});

describe('layout', () => {
  it('opens a file without positions flowing left to right, with no overlap and nothing to save', () => {
    const { store, node } = openStore();
    const { cards } = viewNetwork(store.project, registry, undefined);
    expect(cards.filter((a) => cards.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
    for (const { from, to } of wiresOf(store.project))
      expect(node(from).position[0]).toBeLessThan(node(to).position[0]);
    expect(node('moved').position[1]).toBeLessThan(node('sand').position[1]);
    expect(store.dirty).toBe(false);
  });

  it('leaves placed nodes where they are', () => {
    const { node } = openStore([{ id: 'kept', type: 'box', position: [500, 500] }, ...pile]);
    expect(node('kept').position).toEqual([500, 500]);
    expect(Math.min(...pile.map(({ id }) => node(id).position[1]))).toBeGreaterThan(538);
  });

  it('opens a chain of 3,000 nodes', () => {
    const chain = Array.from({ length: 3000 }, (_, n) => ({
      id: `n${n}`,
      type: 'transform',
      inputs: { geometry: `n${n - 1}` },
    }));
    const { store } = openStore(chain);
    expect(new Set(store.project.nodes.map(({ position }) => String(position))).size).toBe(3000);
  });

  it('keeps a frame around its nodes', () => {
    const frames = [{ id: 'f', text: '', position: [880, 880], size: [200, 100] }];
    const { store } = openStore(
      pile.map((node) =>
        node.id === 'floor' ? { ...node, position: [900, 900] } : { ...node, position: [0, 0] },
      ),
      { frames },
    );
    store.edit('Layout', (draft) => arrange(draft, registry, undefined));
    const floor = viewNetwork(store.project, registry, undefined).cards.find(({ id }) => id === 'floor');
    expect(floor.y).toBeLessThan(800);
    expect(holdsBox(boxOf(store.project.frames[0]), floor)).toBe(true);
  });
});

it('a new node takes the first free number after its name', () => {
  const { store } = openStore([]);
  const added = store.edit('Add', (draft) =>
    ['box', 'box', 'box2'].map((id) => addNode(draft, { id, type: 'box' })),
  );
  expect(added).toEqual(['box', 'box2', 'box3']);
});

it('the display flag moves from node to node unless it is added alongside', () => {
  const { store } = openStore();
  const toggle = (id, alongside) => {
    store.edit('Display', (draft) => toggleDisplay(draft, [id], alongside));
    return store.project.nodes.filter(({ display }) => display).map((node) => node.id);
  };
  expect([toggle('ball'), toggle('sim'), toggle('ball', true), toggle('sim', true)]).toEqual([
    ['ball'],
    ['sim'],
    ['ball', 'sim'],
    ['ball'],
  ]);
});

it('setting a vector at a frame keys what has keys and spares an expression', () => {
  const { store, node } = openStore([
    { id: 'b', type: 'box', params: { center: [0, { keys: [[1, 0]] }, { expr: '$T' }] } },
  ]);
  store.edit('Move', (draft) => setAtFrame(draft, 'b', 'center', [7, 8, 9], 12));
  expect(node('b').params.center).toEqual([
    7,
    {
      keys: [
        [1, 0],
        [12, 8],
      ],
    },
    { expr: '$T' },
  ]);
});

it('a parameter that the code stops naming for a moment gets its value back', () => {
  const { store, node } = openStore([
    { id: 'w', type: 'wrangle', params: { code: "P.x = ch('far');", far: 7 } },
  ]);
  const common = { id: 'w', definition: registry.get('wrangle'), name: 'code', earlier: node('w').params };
  const farAfter = (text) => (
    store.edit('Type', (draft) => setCode(draft, { ...common, text })),
    node('w').params.far
  );
  expect(["P.x = ch('fa');", "P.y = ch('far');"].map(farAfter)).toEqual([undefined, 7]);
});
