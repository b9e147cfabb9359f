import { codeMaterial } from './code-material';
import { wrangle } from './wrangle';

export const nodes = [wrangle, codeMaterial];
