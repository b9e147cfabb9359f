import { beforeAll, expect, it } from 'vitest';
import { cornell, mitsubaTakes, moraineTakes } from '../../bench/cornell';
import { ensurePython } from '../../bench/install';
import { meanOf } from '../../bench/trace-scenes';
import { useDevice } from '../support/devices';

const SAMPLES = 512;
const regions = {
  lamp: [42, 13, 54, 16],
  ceiling: [16, 2, 80, 9],
  'back wall': [24, 24, 72, 52],
  'red wall': [2, 24, 16, 72],
  'green wall': [80, 24, 94, 56],
  floor: [12, 86, 48, 94],
  'metal sphere': [24, 59, 42, 77],
  'glass sphere': [55, 61, 77, 83],
  caustic: [58, 86, 84, 94],
};

const device = useDevice({ backend: 'cpu' });
let theirs;
beforeAll(() => {
  [theirs] = mitsubaTakes(ensurePython(), {
    sampler: 'independent',
    samples: SAMPLES,
    seeds: [0],
    threads: 2,
  }).takes;
});

/** The largest share by which a colour channel's mean differs from Mitsuba's. */
function difference(ours, region) {
  const [a, b] = [ours, theirs].map((picture) => meanOf(picture, region));
  return Math.max(...[0, 1, 2].map((channel) => Math.abs(a[channel] / b[channel] - 1)));
}

it('a Cornell box with a glass and a metal sphere is within 3% of Mitsuba in every region', async () => {
  const [ours] = await moraineTakes(device(), SAMPLES, [0]);
  const differences = Object.entries(regions).map(([name, region]) => [name, difference(ours, region)]);
  console.log(differences.map(([name, share]) => `${name} ${(100 * share).toFixed(2)}%`).join(', '));
  for (const [name, share] of differences) expect(share, name).toBeLessThan(0.03);
});

it('the comparison notices a metal that reflects a tenth less', async () => {
  const metal = { ...cornell.metal, color: cornell.metal.color.map((channel) => 0.955 * channel) };
  const [ours] = await moraineTakes(device(), SAMPLES / 16, [0], { ...cornell, metal });
  expect(difference(ours, regions['metal sphere'])).toBeGreaterThan(0.06);
});
