import { draw } from './draw';
import { exportImage } from './export-image';
import { field } from './field';
import { fieldMesh } from './field-mesh';
import { fieldPoints } from './field-points';
import { image } from './image';
import { kernel } from './kernel';
import { resize } from './resize';
import { slime } from './slime';
import { solver } from './solver';

export const nodes = [field, kernel, solver, image, resize, draw, fieldPoints, fieldMesh, slime, exportImage];
