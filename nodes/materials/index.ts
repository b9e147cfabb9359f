import { material } from './material';

export const nodes = [material];
