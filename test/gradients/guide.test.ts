import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import * as tfl from '@tensorflow/tfjs-layers';
import { expect, it } from 'vitest';
import guide from '../../docs/gradients.md?raw';
import * as bridge from '../../src-kernel/tfjs';
import { examplesIn, runExample } from '../kernel/doc-examples';
import { withLibrary } from '../kernel/library';

withLibrary((backend) => {
  it.each(examplesIn(guide))(
    'gives what the page on gradients says under %s, in example %i',
    async (section, _, code) => {
      tf.enableProdMode();
      const running = runExample(code, { tf, tfl, ...bridge });
      if (section === 'TensorFlow.js' && backend !== 'cpu')
        await expect(running).rejects.toThrow("Use ti.init({ backend: 'cpu' }).");
      else await running;
    },
  );
});
