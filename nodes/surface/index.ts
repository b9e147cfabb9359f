import { surface } from './surface';

export const nodes = [surface];
