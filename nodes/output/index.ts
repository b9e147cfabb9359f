import { exportPly } from './export-ply';
import { render } from './render';

export const nodes = [exportPly, render];
