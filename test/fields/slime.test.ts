import { expect, it } from 'vitest';
import { onEachBackend } from '../support/devices';
import { open } from './graphs';

const SIDE = 40;
const slime = (params) => [
  { id: 's', type: 'slime', params: { width: SIDE, height: SIDE, agents: 300, ...params } },
];
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

onEachBackend((device) => {
  it.each([
    ['random', 22, 29, false],
    ['point', 0, 0, false],
    ['inward-circle', 17, 18, true],
    ['random-circle', 5, 6, false],
  ])('spawns agents in the mode %s', async (spawn, least, most, inward) => {
    const numbers = await (await open(device(), slime({ spawn, species: 3 }))).numbers('s_agents', 1);
    const agents = Array.from({ length: 300 }, (_, n) => numbers.slice(4 * n, 4 * n + 4));
    const farthest = Math.max(...agents.map(([x, y]) => Math.hypot(x - SIDE / 2, y - SIDE / 2)));
    expect(farthest).toBeGreaterThanOrEqual(least);
    expect(farthest).toBeLessThanOrEqual(most);
    const facesCentre = ([x, y, to]) => (x - SIDE / 2) * Math.cos(to) + (y - SIDE / 2) * Math.sin(to) < 0;
    expect(agents.every(facesCentre)).toBe(inward);
    expect(agents.filter((agent) => agent[3] === 2)).toHaveLength(100);
  });

  it("keeps a trail's total through diffusion, less its decay, in its own species' channel", async () => {
    const params = { spawn: 'point', agents: 4, species: 2, speed: 0, substeps: 1, deposit: 2.4, decay: 12 };
    const trail = await (await open(device(), slime(params))).numbers('s_trail', 3);
    const channel = (k) => trail.filter((_, at) => at % 3 === k);
    for (const k of [0, 1]) expect(sum(channel(k))).toBeCloseTo(0.2 * (Math.exp(-0.5) + Math.exp(-1)), 4);
    expect(channel(0).filter((value) => value > 0)).toHaveLength(25);
    expect(sum(channel(2))).toBe(0);
  });

  it('gathers agents into lanes only if they can steer', async () => {
    const unevenness = async (turnSpeed) => {
      const params = { spawn: 'random', turnSpeed, sensorDistance: 5, speed: 40, deposit: 1 };
      const trail = await (await open(device(), slime(params))).numbers('s_trail', 25);
      return sum(trail.map((value) => value ** 2)) / sum(trail) ** 2;
    };
    expect(await unevenness(8)).toBeGreaterThan(2 * (await unevenness(0)));
  });
});
