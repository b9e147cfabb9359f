import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import * as tfl from '@tensorflow/tfjs-layers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { KernelLayer, KernelOp } from '../../src-kernel/tfjs';
import { near, ti } from '../kernel/library';
import { kernelsOver } from './fields';

beforeAll(async () => {
  tf.enableProdMode();
  await Promise.all([tf.setBackend('cpu'), ti.init({ backend: 'cpu', threads: 1 })]);
});
afterAll(ti.shutdown);

/** y = gain * (sum of w * x)^2 + bias, by way of an internal sum; and z = 2 x. */
async function weighing() {
  const x = ti.Vector.field(2, ti.f32, 2, { name: 'x', layout: 'soa' });
  const [w, z] = [0, 1].map(() => ti.Vector.field(2, ti.f32, 2));
  const [total, bias, y] = [0, 1, 2].map(() => ti.field(ti.f32, []));
  const [weigh, square] = kernelsOver(
    { x, w, z, total, bias, y },
    '() => { for (const i of x) { total[[]] += dot(w[i], x[i]); z[i] = 2 * x[i]; } }',
    '(gain) => { y[[]] += gain * total[[]] ** 2 + bias[[]]; }',
  );
  const op = await new KernelOp()
    .registerKernel(weigh)
    .registerKernel(square, 1)
    .registerInput(x)
    .registerOutput(y)
    .registerOutput(z)
    .registerInternal(total)
    .registerInternal(bias, { name: 'bias' })
    .registerInternal(w, {
      name: 'w',
      value: [
        [1, 2],
        [3, 4],
      ],
      trainable: true,
    })
    .finish();
  return { op, square, x };
}

let made;
const shared = () => (made ??= weighing());

it('has the gradients that TensorFlow.js finds for the same function, over a batch and when applied twice', async () => {
  const { op } = await shared();
  const [w] = op.weights;
  const native = (x) => [tf.square(tf.sum(tf.mul(x, w), [1, 2])), tf.mul(2, x)];
  const gradients = (f) =>
    tf.tidy(() => {
      const x = tf.variable(tf.tensor([0.1, 0.2, -0.3, 0.4, 0.5, -0.1, 0.2, 0.3], [2, 2, 2]));
      const twice = () => {
        const [y, z] = f(x);
        return tf.add(tf.sum(tf.mul(y, [1, -2])), tf.sum(tf.sin(f(z)[0])));
      };
      const { value, grads } = tf.variableGrads(twice, [x, w]);
      x.dispose();
      return [value, grads[x.name], grads[w.name]].map((item) => item.arraySync());
    });
  const wanted = gradients(native);
  for (const _ of [1, 2]) expect(gradients((x) => op.apply(x))).toEqual(near(wanted, 1e-4));
});

it('takes new values for internal fields, and new arguments', async () => {
  const { op, square } = await weighing();
  const y = () => tf.tidy(() => op.apply(tf.ones([2, 2]))[0].arraySync());
  expect(y()).toBe(100);
  op.setInternal('bias', 5);
  op.setInternal(2, tf.eye(2));
  await op.setKernelArgs(square, 3);
  expect(y()).toBe(17);
  await expect(op.setKernelArgs(square)).rejects.toThrow('takes 1 arguments, and is given 0');
  expect(y()).toBe(17);
});

it('draws new random numbers each time, and the same ones for the gradient', async () => {
  const [x, y] = [0, 1].map(() => ti.field(ti.f32, []));
  const [jitter] = kernelsOver({ x, y }, '() => { y[[]] = random() * x[[]]; }');
  const op = await new KernelOp().registerKernel(jitter).registerInput(x).registerOutput(y).finish();
  const { value, grad } = tf.valueAndGrad((input) => op.apply(input))(tf.ones([3]));
  expect([grad.arraySync(), new Set(value.arraySync()).size]).toEqual([value.arraySync(), 3]);
});

it('trains a model through a kernel layer, and leaks no tensors', async () => {
  const [launch, drag, landing] = [ti.field(ti.f32, 2), ti.field(ti.f32, []), ti.field(ti.f32, 2)];
  const [fly] = kernelsOver(
    { launch, drag, landing },
    `() => {
      let [x, v] = [vec2(0), vec2(launch[0], launch[1])];
      for (const _ of serial(range(20))) { v += 0.05 * (vec2(0, -1) - drag[[]] * v); x += 0.05 * v; }
      for (const i of unroll(2)) landing[i] = x[i];
    }`,
  );
  const before = tf.memory().numTensors;
  const op = await new KernelOp()
    .registerKernel(fly)
    .registerInput(launch)
    .registerOutput(landing)
    .registerInternal(drag, { name: 'drag', trainable: true })
    .finish();
  const layer = new KernelLayer(op);
  const model = tfl.sequential({
    layers: [
      tfl.layers.dense({ units: 2, inputShape: [2], useBias: false, kernelInitializer: 'zeros' }),
      layer,
    ],
  });
  const optimizer = tf.train.adam(0.1);
  model.compile({ optimizer, loss: 'meanSquaredError' });

  const inputs = tf.tensor([1, 0, 0, 1, -1, 1, 0.5, -1], [4, 2]);
  op.setInternal('drag', 0.8);
  const targets = tf.tidy(() =>
    op.apply(
      tf.matMul(inputs, [
        [1, 0.5],
        [-0.5, 2],
      ]),
    ),
  );
  const first = await model.trainOnBatch(inputs, targets);
  const [held, bytes] = [tf.memory().numTensors, ti.session().device.allocatedBytes];
  const { history } = await model.fit(inputs, targets, { epochs: 150, shuffle: false, verbose: 0 });
  expect([tf.memory().numTensors, ti.session().device.allocatedBytes]).toEqual([held, bytes]);
  expect(history.loss.at(-1)).toBeLessThan(1e-4 * first);
  expect(layer.getWeights()[0].arraySync()).toBeCloseTo(0.8, 1);

  for (const item of [model, optimizer, op, inputs, targets]) item.dispose();
  expect(tf.memory().numTensors).toBe(before);
});

it('checks shapes and types', async () => {
  const { op } = await shared();
  expect(() => op.apply(tf.ones([4]))).toThrow(
    "The input 'x' needs the shape [2, 2], or a batch of those, and is given [4].",
  );
  expect(() => op.apply()).toThrow('takes 1 input, and is given 0.');
  expect(() => op.apply([1])).toThrow('needs a tensor of float32, and is given no tensor.');
  expect(() => op.setInternal('w', [1, 2, 3, 4])).toThrow(
    "The internal field 'w' needs numbers in the shape [2, 2], and is given [4].",
  );
  expect(() => op.setInternal('v', 1)).toThrow("There is no internal field 'v'. There are: 0, bias, w.");
  const layer = new KernelLayer(op, { name: 'weighing' });
  expect(() => layer.apply(tfl.input({ shape: [3] }))).toThrow(
    "The layer 'weighing' takes [batch, 2, 2], and is given [batch, 3].",
  );
  expect(layer.apply(tfl.input({ shape: [2, 2] })).map(({ shape }) => shape)).toEqual([
    [null, 1],
    [null, 2, 2],
  ]);
});

it('refuses an operation that is incomplete, or whose gradient would be wrong', async () => {
  const [x, y, stray] = [0, 1, 2].map(() => ti.field(ti.f32, 2));
  const [wander, spoil] = kernelsOver(
    { x, y, stray },
    '() => { for (const i of x) stray[i] += x[i]; }',
    '() => { for (const i of x) y[i] = x[i] ** 2;\n for (const i of x) x[1 - i] = 0; }',
  );
  const opOf = (kernel) => new KernelOp().registerKernel(kernel).registerInput(x).registerOutput(y);
  await expect(new KernelOp().registerInput(x).finish()).rejects.toThrow(
    'at least one kernel, one input and one output',
  );
  expect(() => opOf(spoil).apply(tf.ones([2]))).toThrow('Await finish()');
  expect(() => opOf(spoil).registerInternal(x)).toThrow('is the input 0 already');
  await expect(opOf(wander).finish()).rejects.toThrow("A kernel writes to 'stray'. Register it");
  const op = await opOf(spoil).finish();
  expect(() => tf.grad((input) => op.apply(input))(tf.ones([2]))).toThrow(
    /^kernel:2:\d+: This overwrites a value of 'x'/,
  );
});
