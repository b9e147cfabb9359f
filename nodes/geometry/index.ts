import { boolean } from './boolean';
import { box } from './box';
import { capsule } from './capsule';
import { cone } from './cone';
import { copyToPoints } from './copy-to-points';
import { cylinder } from './cylinder';
import { file } from './file';
import { heightField } from './height-field';
import { merge } from './merge';
import { noise } from './noise';
import { plane } from './plane';
import { sphere } from './sphere';
import { switchNode } from './switch';
import { tetrahedron } from './tetrahedron';
import { torus } from './torus';
import { transform } from './transform';

export const nodes = [
  box,
  sphere,
  cylinder,
  capsule,
  cone,
  torus,
  tetrahedron,
  plane,
  heightField,
  file,
  transform,
  boolean,
  merge,
  copyToPoints,
  noise,
  switchNode,
];
