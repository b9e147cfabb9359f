import { openDevice } from '../../src-main/host/devices';
import { THREADS, type Part } from '../bench';
import { times } from '../figures';
import { sceneTitles } from '../scenes';
import { moraineIn, takeTurns } from '../turns';
import { webgpu } from './webgpu';

export const gpu: Part = {
  name: 'gpu',
  title: 'a hardware GPU against the CPU back end, and against taichi.js',
  needs: 'browser',
  async run(bench) {
    const device = await openDevice({ backend: 'auto' });
    try {
      if (device.backend !== 'webgpu')
        throw new Error(
          'WebGPU finds no hardware GPU here: see "moraine doctor". The part "webgpu" takes a software adapter too.',
        );
      for (const name of bench.scenes) {
        const [onGpu, onCpu] = await takeTurns(
          moraineIn(await bench.inMotion(name, 1e6, {}, device), device, device.description),
          moraineIn(await bench.inMotion(name, 1e6), await bench.cpu(), 'CPU'),
        );
        bench.record({
          measure: `${sceneTitles[name]}, 1M particles, ${device.description} against ${THREADS} threads`,
          figure: times(onCpu / onGpu),
        });
      }
    } finally {
      device.dispose();
    }
    await webgpu.run(bench);
  },
};
