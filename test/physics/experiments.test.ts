import { mkdirSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { useDevice } from '../support/devices';
import { cases } from './cases';
import { FINDINGS, FULL } from './full';

const flat = (cellSize = undefined) => ({
  'sim.dimension': 2,
  ...(cellSize && { 'sim.cellSize': cellSize }),
});
const compact = { 'sim.storage': 'compact' };
const solid = (cellSize) => ({ 'sim.cellSize': cellSize });

/** For each experiment: the quick settings, and the others that `npm run test:physics` adds. `{}` is the file as it is. */
const runs = {
  'free fall': {
    cpu: [solid(0.05)],
    webgpu: [flat(0.05)],
    full: { cpu: [{}, flat()], webgpu: [solid(0.05)] },
  },
  collision: { cpu: [flat()], webgpu: [flat()], full: { cpu: [{}], webgpu: [] } },
  fill: { cpu: [{}], webgpu: [solid(0.02)], full: { cpu: [], webgpu: [{}] } },
  incline: { cpu: [flat(0.04)], webgpu: [], full: { cpu: [{}, flat()], webgpu: [flat(0.04)] } },
  bar: { cpu: [flat(0.5)], webgpu: [flat(0.5)], full: { cpu: [{}, flat()], webgpu: [] } },
  'still water': {
    cpu: [flat(0.025)],
    webgpu: [],
    full: { cpu: [solid(0.025), flat()], webgpu: [flat(0.025)] },
  },
  'dam break': {
    cpu: [flat(), { ...flat(), ...compact }],
    webgpu: [flat(0.028575 / 12)],
    full: { cpu: [{}, compact], webgpu: [flat()] },
  },
  'sand column': {
    cpu: [flat(0.0125), { ...flat(0.0125), ...compact }],
    webgpu: [],
    full: { cpu: [{}, compact], webgpu: [flat(0.0125)] },
  },
  'thin cup': { cpu: [flat(0.02)], webgpu: [], full: { cpu: [solid(0.02), flat()], webgpu: [flat(0.02)] } },
  scale: { cpu: [flat(0.04)], webgpu: [], full: { cpu: [{}], webgpu: [flat(0.04)] } },
};

describe.each(['cpu', 'webgpu'])('on %s', (backend) => {
  const device = useDevice({ backend, defaultLimits: false });
  const chosen = Object.entries(runs).flatMap(([name, { full, [backend]: quick }]) =>
    [...quick, ...(FULL ? full[backend] : [])].map((settings) => [name, JSON.stringify(settings), settings]),
  );

  it.each(chosen)('matches the experiment: %s %s', { timeout: 1_800_000 }, async (name, label, settings) => {
    const findings = await cases[name](device(), settings);
    if (FULL) {
      mkdirSync(FINDINGS, { recursive: true });
      writeFileSync(
        `${FINDINGS}/${[name, backend, label].join(' ').replace(/\W+/g, '-')}.json`,
        JSON.stringify({ name, backend, settings, findings }),
      );
    }
    for (const { name, measured, low, high } of findings) {
      expect.soft(measured, name).toBeGreaterThanOrEqual(low);
      expect.soft(measured, name).toBeLessThanOrEqual(high);
    }
  });
});
