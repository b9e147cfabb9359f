import { camera } from './camera';

export const nodes = [camera];
