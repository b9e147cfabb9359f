import { boolean } from './boolean';
import { box } from './box';
import { cylinder } from './cylinder';
import { file } from './file';
import { merge } from './merge';
import { plane } from './plane';
import { sphere } from './sphere';
import { transform } from './transform';

export const nodes = [box, sphere, cylinder, plane, file, transform, boolean, merge];
