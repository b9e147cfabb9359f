import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import * as ti from 'moraine/kernel';
import { KernelOp } from 'moraine/tfjs';

await ti.init({ backend: 'cpu' });
const [x, y] = [ti.field(ti.f32, 2), ti.field(ti.f32, 2)];
ti.addToKernelScope({ x, y });
const cube = ti.kernel('() => { for (const i of x) y[i] = x[i] * x[i] * x[i]; }');
const op = await new KernelOp().registerKernel(cube).registerInput(x).registerOutput(y).finish();
const slope = tf.grad((input) => op.apply(input) as tf.Tensor);
console.log(JSON.stringify(slope(tf.tensor([1, 2])).arraySync()));

// @ts-expect-error An input is a field.
void (() => op.registerInput(tf.tensor([1, 2])));
