import { collider } from './collider';
import { emitter } from './emitter';
import { mpm } from './mpm';
import { plySequence } from './ply-sequence';

export const nodes = [emitter, collider, mpm, plySequence];
