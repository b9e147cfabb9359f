import { fit } from './fit';

export const nodes = [fit];
