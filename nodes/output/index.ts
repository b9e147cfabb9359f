import { exportPly } from './export-ply';

export const nodes = [exportPly];
