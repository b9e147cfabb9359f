import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readMesh } from '../../src-engine/formats/read-mesh';
import { measureMesh } from '../../src-engine/geometry/measure';
import { MeshBody } from '../../src-engine/geometry/mesh-body';
import { boundsSize } from '../../src-engine/vector';
import { filledVolume } from '../geometry/filled-volume';

const folder = process.env.MORAINE_MESH_CORPUS;
const entries = Object.entries(folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : {});

describe.skipIf(!folder)('the mesh corpus in MORAINE_MESH_CORPUS', () => {
  const load = (name) => readMesh(join(folder, name), async (path) => readFileSync(path));

  it('has files to read', () => expect(entries.length).toBeGreaterThan(0));

  it.each(entries)('%s has its known measures', async (name, expected) => {
    const measures = measureMesh(await load(name));
    const size = Math.max(...boundsSize(expected));
    expect(measures.triangles).toBe(expected.triangles);
    if (expected.points) expect(measures.points).toBe(expected.points);
    for (const end of ['min', 'max']) {
      measures[end].forEach((value, axis) => expect((value - expected[end][axis]) / size).toBeCloseTo(0, 6));
    }
    // Such an entry's figures depend on how its polygons are split.
    if (expected.note?.includes('Do not judge')) return;
    expect(measures.watertight).toBe(expected.watertight);
    if (expected.volume === null) expect(measures.volume).toBeNull();
    else expect(measures.volume / expected.volume).toBeCloseTo(1, 5);
  });

  it.each(entries)('%s works as an emitter and as a collider', async (name, expected) => {
    const body = MeshBody.of(await load(name));
    const cell = Math.max(...boundsSize(expected)) / 24;
    const filled = filledVolume(body.solid(cell));
    if (expected.volume) expect(Math.abs(filled / expected.volume - 1)).toBeLessThan(0.03);
    else expect(filled).toBeGreaterThan(0);
    expect(body.volume(cell / 2).samples.some((distance) => distance < 0)).toBe(true);
  });
});
