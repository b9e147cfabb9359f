import { collider } from './collider';
import { emitter } from './emitter';
import { mpm } from './mpm';
import { plySequence } from './ply-sequence';
import { sink } from './sink';

export const nodes = [emitter, collider, sink, mpm, plySequence];
