import { expect, it } from 'vitest';
import { checkPreviewKernels, PreviewRenderer } from '../../src-engine/render/preview';
import { box, cup, planTree, pyramid, transform } from '../geometry/shapes';
import { openDevice } from '../../src-main/host/devices';
import { onEachBackend } from '../support/devices';
import { draw, isRed, measure } from './pictures';
import { cameraAt, cubeOf, frameOf, sceneOf, stageOf } from './stages';

const DITHER = 1;
const floor = [['plane']];
const front = cameraAt([0, 5, 4], [0, 5, 0]);

onEachBackend((device) => {
  it('a sphere has the outline and the place that perspective gives it', async () => {
    const stage = { width: 400, height: 300, samples: 1, camera: front };
    const centred = measure(await draw(device(), stage, [frameOf([[0, 5, 0]], 0.8)]), isRed);
    expect(centred.area / (Math.PI * 400 ** 2 * (0.8 ** 2 / (4 ** 2 - 0.8 ** 2)))).toBeCloseTo(1, 2);
    const aside = measure(await draw(device(), stage, [frameOf([[1, 5.5, 0]], 0.1)]), isRed);
    expect([aside.x, aside.y]).toEqual([expect.closeTo(300, 0), expect.closeTo(100, 0)]);
  });

  it('geometry has its outline, and moves with time', async () => {
    const props = [await planTree(box([{ expr: '$T' }, 5, -0.5], 1))];
    const stage = { width: 200, height: 100, samples: 1, camera: cameraAt([1, 5, 4], [1, 5, 0]), props };
    const image = await draw(device(), stage, [], 1);
    const face = image.pixels[4 * (200 * 30 + 100)];
    const upperHalf = measure(image, ([red], i) => i < 200 * 50 && red > 0.6 * face);
    expect(upperHalf).toEqual({ area: 50 * 25, x: 100, y: 37.5 });
  });

  it('a rigid body is drawn where its frame puts it, whatever its own animation', async () => {
    const picture = async (shape, overrides, bodies) => {
      const scene = await sceneOf(box([0, 5, 0], 2), [[shape], floor]);
      Object.assign(scene.colliders[0], { node: 'raft' }, overrides);
      const stage = { camera: front, scenes: [scene], subject: { min: [-9, 0, -9], max: [9, 9, 9] } };
      return draw(device(), stage, [{ ...frameOf([], 0.1), bodies }], 1);
    };
    const pose = {
      node: 'raft',
      rotation: [
        [0, -1, 0],
        [1, 0, 0],
        [0, 0, 1],
      ],
      translation: [5.5, 5, 0],
    };
    const raft = box([{ expr: '0.25 + $T' }, 5, 0], [1, 0.5, 0.5]);
    const expected = await picture(transform(box([0.5, 5.25, 0], [0.5, 1, 0.5]), {}));
    const differing = async (bodies) =>
      measure(
        await picture(raft, { body: { density: 500 } }, bodies),
        ([red], i) => Math.abs(red - expected.pixels[4 * i]) > 8,
      ).area;
    expect(await differing([pose])).toBeLessThan(3);
    expect(await differing([])).toBeGreaterThan(100);
  });

  it('more samples bring edges closer to their true coverage', async () => {
    const picture = (samples) => draw(device(), { samples, camera: front }, [frameOf([[0, 5, 0]], 0.8)]);
    const truth = await picture(64);
    const error = async (samples) =>
      measure(await picture(samples), ([red], i) => (red - truth.pixels[4 * i]) ** 2).area;
    expect(await error(4)).toBeLessThan((await error(1)) / 4);
  });

  it('the nearer of two things hides the other, in any order', async () => {
    const [red, green] = [frameOf([[0, 5, 1]], 0.2), frameOf([[0, 5, 0]], 0.6, { color: [0, 255, 0] })];
    const image = await draw(device(), { camera: front }, [red, green]);
    expect(isRed(image.pixels.subarray(4 * (96 * 32 + 48)))).toBe(true);
    expect(await draw(device(), { camera: front }, [green, red])).toEqual(image);
    const props = [await planTree(box([0, 5, 2], 0.5))];
    expect(measure(await draw(device(), { camera: front, props }, [red]), isRed).area).toBe(0);
  });

  it.each(['particles', 'geometry'])(
    'the shadow of %s falls where the key light sends it',
    async (caster) => {
      const scenes = [await sceneOf(box([0, 1, 0], 0.4), [floor])];
      const stage = { width: 160, height: 160, camera: cameraAt([0, 8, 0], [0, 0, 0]), scenes };
      const lit = await draw(device(), stage, [frameOf([], 0.02)]);
      const shaded = await (caster === 'particles'
        ? draw(device(), stage, [cubeOf([0, 1, 0], 0.4)])
        : draw(device(), { ...stage, props: [await planTree(box([0, 1, 0], 0.4))] }, [frameOf([], 0.02)]));
      const shadow = measure(shaded, (rgb, i) => !isRed(rgb) && rgb[1] < 0.75 * lit.pixels[4 * i + 1]);
      // The light is 0.9 to the left and 0.25 in front for each 0.8 up, and a metre of ground is 20 pixels.
      expect(
        Math.hypot(shadow.x - (80 + (20 * 0.9) / 0.8), shadow.y - (80 - (20 * 0.25) / 0.8)),
      ).toBeLessThan(1.5);
      expect(shadow.area / 20 ** 2).toSatisfy((area) => area > 0.4 ** 2 && area < 4 * 0.4 ** 2);
    },
  );

  it.each([
    ['a cup', [cup]],
    ['an inverted box', [box([0, 0.5, 0], 1), { invert: true }]],
    ['a wall that the camera is behind', [['plane', { point: [0, 0, 0.3], normal: [0, 0, -1] }]]],
  ])('%s hides none of its contents', async (_name, collider) => {
    const seen = async (colliders) => {
      const scenes = [await sceneOf(box([0, 0.4, 0], 0.4), colliders)];
      const image = await draw(device(), { camera: cameraAt([0, 0.4, 3], [0, 0.4, 0]), scenes }, [
        cubeOf([0, 0.4, 0], 0.4),
      ]);
      return measure(image, isRed).area;
    };
    expect((await seen([floor, collider])) / (await seen([floor]))).toBeCloseTo(1, 1);
  });

  it('what is under water shows through it, and not through sand', async () => {
    const redness = async (preset) => {
      const cover = cubeOf([0, 5, 0.3], 0.3, { preset, color: [120, 120, 120] });
      const stage = {
        camera: cameraAt([0, 5, 1.5], [0, 5, 0]),
        subject: { min: [-2, 3, -2], max: [2, 7, 2] },
      };
      const { pixels } = await draw(device(), stage, [cubeOf([0, 5, 0], 0.3), cover]);
      return pixels[4 * (96 * 32 + 48)] - pixels[4 * (96 * 32 + 48) + 1];
    };
    expect(await redness('water')).toBeGreaterThan((await redness('sand')) + 15);
  });

  it('a 2D scene is seen flat, with colliders in section', async () => {
    const scenes = [await sceneOf(box([0, 0.5, 0], 0.4), [[cup]], { dimension: 2 })];
    const disc = async (x) =>
      measure(
        await draw(device(), { width: 300, height: 200, samples: 1, scenes }, [
          frameOf([[x, 0.5, 0]], 0.1, { dimension: 2 }),
        ]),
        isRed,
      );
    const [left, right] = [await disc(-0.25), await disc(0.25)];
    expect(left.y).toBeCloseTo(right.y, 1);
    expect(left.area / (Math.PI * (0.2 * (right.x - left.x)) ** 2)).toBeCloseTo(1, 1);
  });

  it('a picture drawn in bands has no seam', async () => {
    // At this width and 64 samples a band is 64 rows. The shorter picture is the middle of the taller.
    const stage = { width: 256, samples: 64, camera: cameraAt([0, -5, 4], [0, -5, 0]) };
    const picture = (height) => draw(device(), { ...stage, height }, [frameOf([[0, -5.4, 0]], 0.3)]);
    const [whole, banded] = [await picture(64), await picture(72)];
    const apart = ([red], i) => Math.abs(red - banded.pixels[4 * (i + 4 * 256)]);
    expect(isRed(banded.pixels.subarray(4 * (64 * 256 + 128)))).toBe(true);
    expect(measure(whole, (rgb, i) => apart(rgb, i) > DITHER).area).toBe(0);
  });

  it('a picture does not depend on those before it, and dispose frees all', async () => {
    const before = device().allocatedBytes;
    const renderer = await PreviewRenderer.create(stageOf({ camera: front }), device());
    const first = await renderer.render(0, [frameOf([[0, 5, 0]], 0.3)]);
    await renderer.render(0, [cubeOf([0, 5, 0], 2, { preset: 'water' }), frameOf([[1e6, 0, 0]], 0.01)]);
    expect(await renderer.render(0, [frameOf([[0, 5, 0]], 0.3)])).toEqual(first);
    renderer.dispose();
    expect(device().allocatedBytes).toBe(before);
  });
});

async function busyStage() {
  const colliders = [floor, [cup], [transform(pyramid({ scale: 0.2 }), { translate: [-1, 0, 0] })]];
  return stageOf({ scenes: [await sceneOf(box([0, 1, 0], 0.5), colliders)] });
}

it('thread counts give the same bytes, and the back ends the same picture', async () => {
  const stage = await busyStage();
  const frames = ['water', 'elastic', 'snow', 'sand'].map((preset, i) =>
    cubeOf([0.25 * i - 0.4, 0.3 + 0.3 * i, 0], 0.4, { preset, color: [60 * i, 150, 200] }),
  );
  const images = [];
  for (const options of [
    { backend: 'cpu', threads: 1 },
    { backend: 'cpu', threads: 3 },
    { backend: 'webgpu' },
  ]) {
    const device = await openDevice(options);
    images.push(await draw(device, stage, frames).finally(() => device.dispose()));
  }
  const [one, three, gpu] = images;
  expect(three).toEqual(one);
  const apart = measure(gpu, (rgb, i) => rgb.some((value, k) => Math.abs(value - one.pixels[4 * i + k]) > 2));
  expect(apart.area / (96 * 64)).toBeLessThan(0.005);
});

it('its kernels are checked with no device, and a broken shape is found', async () => {
  const stage = await busyStage();
  checkPreviewKernels(stage);
  const prop = await planTree(['box']);
  const probe = {
    sources: { '/broken.kernel.ts': 'export function broken(t, v, f, p) { return missing; }' },
    name: 'broken',
  };
  const broken = { ...prop, shape: (context) => ({ ...prop.shape(context), template: { probe } }) };
  expect(() => checkPreviewKernels({ ...stage, props: [broken] })).toThrow(/broken\.kernel\.ts/);
});
