import { expect, it } from 'vitest';
import { constant } from '../../src-engine/signal';
import { Surfacer } from '../../src-engine/surface/surfacer';
import { presets } from '../../nodes/materials/presets';
import { lookOf } from '../../src-engine/render/looks';
import { box, planTree } from '../geometry/shapes';
import { onEachBackend } from '../support/devices';
import { draw, isRed, measure } from './pictures';
import { cameraAt, cubeOf, frameOf, sceneOf } from './stages';

const front = cameraAt([0, 5, 4], [0, 5, 0]);

/** A frame with one flat quad, whose vertices all claim the same `normal`. */
function pane(corners, { preset = 'plain', color = [255, 0, 0], normal = [0, 0, 1] } = {}) {
  const frame = frameOf([], 0.01, { preset, color });
  const surface = {
    material: frame.materials[0],
    positions: new Float32Array(corners.flat()),
    normals: new Float32Array(corners.flatMap(() => normal)),
    color: new Uint8Array(corners.flatMap(() => color)),
    indices: new Uint32Array([0, 1, 2, 0, 2, 3]),
  };
  return { ...frame, surfaces: [surface] };
}

const rectangle = (left, bottom, right, top, z = 0) => [
  [left, bottom, z],
  [right, bottom, z],
  [right, top, z],
  [left, top, z],
];
const middleOf = ({ width, height, pixels }) => [
  ...pixels.subarray(4 * (width * (height / 2) + width / 2)).slice(0, 3),
];

it('every preset has a look of its own', () => {
  const looks = ['unknown', ...Object.keys(presets)].map((preset) => JSON.stringify(lookOf(preset)));
  expect(new Set(looks).size).toBe(looks.length);
});

onEachBackend((device) => {
  it('a surface covers just its outline, with no crack, and hides what is behind it', async () => {
    const stage = { width: 100, height: 100, samples: 1, camera: front };
    const behind = frameOf([[0.2, 5, -1]], 0.3, { color: [0, 255, 0] });
    const image = await draw(device(), stage, [pane(rectangle(-0.4, 4.6, 0.8, 5.8)), behind]);
    expect(measure(image, isRed)).toEqual({ area: 900, x: 55, y: 45 });
  });

  it('the particles under a surface are not drawn, but still cast its shadow', async () => {
    const cube = cubeOf([0, 5, 0], 1);
    const surfacing = { node: 'skin', smoothing: constant(1), covers: () => true };
    const surfaced = await new Surfacer(device()).apply(cube, surfacing, 0);
    const stage = {
      camera: cameraAt([0, 7, 4], [0, 5, 0]),
      subject: { min: [-1, 4.5, -1], max: [1, 5.5, 1] },
    };
    const faceless = { ...surfaced, surfaces: [{ ...surfaced.surfaces[0], indices: new Uint32Array() }] };
    const [whole, shadow, empty] = [
      await draw(device(), stage, [surfaced]),
      await draw(device(), stage, [faceless]),
      await draw(device(), stage, []),
    ];
    expect(measure(whole, isRed).area).toBeGreaterThan(400);
    expect(measure(shadow, isRed).area).toBe(0);
    expect(measure(shadow, ([red], i) => red < empty.pixels[4 * i] - 20).area).toBeGreaterThan(100);
  });

  it('water shows what is behind it, moved aside where its surface slants', async () => {
    const props = [await planTree(box([0, 5, -2], 0.5))];
    const stage = { width: 200, height: 100, samples: 1, camera: front, props };
    const seen = async (normal) => {
      const water = [pane(rectangle(-2, 4, 2, 6), { preset: 'water', color: [255, 255, 255], normal })];
      const [image, bare] = [
        await draw(device(), stage, water),
        await draw(device(), { ...stage, props: [await planTree(box([0, 5, 9], 0.5))] }, water),
      ];
      return measure(image, ([red], i) => i < 200 * 50 && red > bare.pixels[4 * i] + 25);
    };
    const [straight, slanting] = [await seen([0, 0, 1]), await seen([0.6, 0, 0.8])];
    expect(straight.x).toBeCloseTo(100, 0);
    expect(slanting.x).toBeGreaterThan(104);
  });

  it('an orthographic camera draws far things no smaller, and may roll', async () => {
    const camera = (up) => constant({ ...front.at(0), orthographicWidth: 4, up });
    const stage = { width: 100, height: 100, samples: 1, camera: camera() };
    const ball = measure(await draw(device(), stage, [frameOf([[1, 5, -30]], 0.8)]), isRed);
    expect(ball).toEqual({
      area: expect.closeTo(Math.PI * 400, -1.3),
      x: expect.closeTo(75, 0),
      y: expect.closeTo(50, 0),
    });
    const far = [pane(rectangle(0.4, 5, 1.2, 5.4, -9))];
    expect(measure(await draw(device(), stage, far), isRed)).toEqual({ area: 200, x: 70, y: 45 });
    const rolled = await draw(device(), { ...stage, camera: camera([1, 0, 0]) }, far);
    expect(measure(rolled, isRed)).toEqual({ area: 200, x: 45, y: 30 });
  });

  it('each kind of light gives the same picture for the same irradiance', async () => {
    const wall = [pane(rectangle(-1, 4, 1, 6), { preset: 'sand', color: [255, 255, 255] })];
    const lit = async (light) =>
      middleOf(await draw(device(), { camera: front, lights: [constant(light)] }, wall));
    const tint = (scale) => [0.6 * scale, 0.3 * scale, 0.1 * scale];
    const sun = await lit({ kind: 'sun', direction: [0, 0, 1], angle: 1, irradiance: tint(1) });
    expect(sun[0]).toBeGreaterThan(sun[2] + 50);
    const area = {
      kind: 'area',
      position: [0, 5, 10],
      target: [0, 5, 0],
      width: 0.5,
      height: 0.2,
      radiance: tint(1000),
    };
    const texels = new Float32Array(4 * 64 * 32);
    for (const row of [15, 16])
      for (const column of [47, 48]) texels.set(tint(256 / Math.PI ** 2), 4 * (64 * row + column));
    for (const light of [
      { kind: 'point', position: [0, 5, 3], radius: 0, intensity: tint(9) },
      area,
      {
        kind: 'environment',
        panorama: { width: 64, height: 32, texels },
        rotation: -90,
        tint: [1, 1, 1],
        visible: false,
      },
    ])
      expect(await lit(light), light.kind).toEqual(sun.map((value) => expect.closeTo(value, -0.7)));
    expect(await lit({ ...area, target: [0, 5, 20] })).toEqual([0, 0, 0]);
  });

  it('a 2D surface is seen flat', async () => {
    const scenes = [await sceneOf(box([0, 0.5, 0], 1), [], { dimension: 2, gravity: [0, 0, 0] })];
    const image = await draw(device(), { scenes }, [pane(rectangle(-0.2, 0.3, 0.2, 0.7))]);
    const { area, x } = measure(image, isRed);
    expect(area).toBeGreaterThan(50);
    expect(x).toBeCloseTo(image.width / 2, 0);
  });

  it('a visible sky is the background', async () => {
    const sky = { kind: 'ambient', above: [0, 0.5, 0], below: [0, 0.5, 0], visible: true };
    const [red, green] = middleOf(await draw(device(), { camera: front, lights: [constant(sky)] }, []));
    expect(green - red).toBeGreaterThan(100);
  });
});
