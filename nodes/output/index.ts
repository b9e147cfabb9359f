import { exportObj } from './export-obj';
import { exportPly } from './export-ply';
import { exportUsd } from './export-usd';
import { render } from './render';
import { wedge } from './wedge';

export const nodes = [exportPly, exportObj, exportUsd, render, wedge];
