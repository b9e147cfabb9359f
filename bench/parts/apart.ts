import type { Part } from '../bench';
import { atMost } from '../figures';
import { moraineIn, takeTurns } from '../turns';

export const apart: Part = {
  name: 'apart',
  title: 'two blobs of water that splash on a floor with no walls',
  async run(bench) {
    const device = await bench.cpu();
    const [far, near] = await takeTurns(
      moraineIn(await bench.inMotion('farBlobs', 5e5), device, '100 m apart'),
      moraineIn(await bench.inMotion('nearBlobs', 5e5), device, 'Side by side'),
    );
    bench.record(atMost('Cost of two blobs 100 m apart, against side by side', far / near, 1.1));
  },
};
