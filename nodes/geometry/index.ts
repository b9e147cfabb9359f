import { boolean } from './boolean';
import { box } from './box';
import { cylinder } from './cylinder';
import { file } from './file';
import { plane } from './plane';
import { sphere } from './sphere';
import { transform } from './transform';

export const nodes = [box, sphere, cylinder, plane, file, transform, boolean];
