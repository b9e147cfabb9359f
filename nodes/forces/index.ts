import { attractor } from './attractor';
import { drag } from './drag';
import { turbulence } from './turbulence';
import { vortex } from './vortex';
import { wind } from './wind';

export const nodes = [wind, drag, vortex, attractor, turbulence];
