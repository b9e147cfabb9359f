import { ambientLight } from './ambient-light';
import { areaLight } from './area-light';
import { camera } from './camera';
import { codeShader } from './code-shader';
import { environmentLight } from './environment-light';
import { instance } from './instance';
import { pointLight } from './point-light';
import { shade } from './shade';
import { shader } from './shader';
import { sunLight } from './sun-light';

export const nodes = [
  camera,
  areaLight,
  pointLight,
  sunLight,
  ambientLight,
  environmentLight,
  shader,
  codeShader,
  shade,
  instance,
];
