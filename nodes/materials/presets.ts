import type { Vec3 } from '../../src-engine/vector';
import { elastic, granular, liquid, snow, type Law, type Properties } from './models';

export interface Preset extends Partial<Properties> {
  readonly law: Law;
  readonly density: number;
  readonly color: Vec3;
  /**
   * For what is far stiffer in nature than anyone can see: its speed of sound, as a multiple of the scene's
   * typical speed. The modulus follows from that unless it is given.
   */
  readonly soundRatio?: number;
}

export const presets = {
  water: { law: liquid, density: 1000, soundRatio: 5, viscosity: 0.001, color: [0.16, 0.5, 0.86] },
  elastic: { law: elastic, density: 1000, youngsModulus: 8e4, poissonRatio: 0.35, color: [0.92, 0.26, 0.36] },
  snow: { law: snow, density: 400, youngsModulus: 1.4e5, poissonRatio: 0.2, color: [0.94, 0.96, 1] },
  sand: {
    law: granular,
    density: 1600,
    soundRatio: 4,
    poissonRatio: 0.3,
    frictionAngle: 35,
    cohesion: 0,
    color: [0.86, 0.69, 0.42],
  },
} as const satisfies Record<string, Preset>;
