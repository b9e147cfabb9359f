import { InputError } from '../../src-engine/errors';
import { secondsAt } from '../../src-engine/graph/document';
import { defineNode, input } from '../../src-engine/graph/node';
import { integer, menu, number, toggle, vector } from '../../src-engine/graph/params';
import type { Vec3 } from '../../src-engine/vector';

const toRadians = ([x, y, z]: Vec3): Vec3 => [(x * Math.PI) / 180, (y * Math.PI) / 180, (z * Math.PI) / 180];

export const emitter = defineNode({
  type: 'emitter',
  label: 'Emitter',
  family: 'simulation',
  help: 'Fills a shape with particles of a material, once or as a stream.',
  keywords: ['source', 'fill', 'pour', 'spawn'],
  inputs: {
    geometry: input('geometry', { help: 'The shape to fill.' }),
    material: input('material', { help: 'What to fill it with.' }),
  },
  params: {
    mode: menu({
      options: ['once', 'continuous'],
      default: 'once',
      help: 'Fill the shape one time, or keep it full as the material flows out.',
    }),
    velocity: vector({ default: [0, 0, 0], unit: 'm/s', slider: [-5, 5], help: 'Of new particles.' }),
    angularVelocity: vector({
      default: [0, 0, 0],
      unit: '°/s',
      slider: [-720, 720],
      help: 'Spin of new particles about the centre of the shape.',
    }),
    startFrame: number({
      fixed: true,
      unset: 'the first frame',
      slider: [1, 240],
      group: 'Timing',
      help: 'When the shape is filled, or the stream starts.',
    }),
    endFrame: number({
      fixed: true,
      unset: 'never',
      slider: [1, 240],
      group: 'Timing',
      when: { mode: ['continuous'] },
      help: 'When the stream stops.',
    }),
    seed: integer({
      default: 0,
      min: 0,
      max: 2 ** 31 - 1,
      slider: [0, 100],
      group: 'Particles',
      help: 'Another seed scatters the particles differently.',
    }),
    pinned: toggle({ default: false, group: 'Particles', help: 'Holds the particles in place.' }),
  },
  output: 'emitter',
  plan({ mode, velocity, angularVelocity, startFrame, endFrame, seed, pinned }, inputs, { node, timeline }) {
    const first = startFrame ?? timeline.start;
    const last = mode === 'continuous' ? (endFrame ?? Infinity) : Infinity;
    if (last < first) {
      throw new InputError(
        `endFrame ${last} is before it starts, at frame ${first}, so it would emit nothing.`,
      );
    }
    return {
      node,
      ...inputs,
      mode,
      velocity,
      angularVelocity: {
        varies: angularVelocity.varies,
        at: (seconds) => toRadians(angularVelocity.at(seconds)),
      },
      start: Math.max(0, secondsAt(timeline, first)),
      end: secondsAt(timeline, last),
      seed,
      pinned,
    };
  },
});
