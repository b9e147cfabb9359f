import type { Part } from '../bench';
import { atLeast } from '../figures';
import { sceneTitles } from '../scenes';
import { moraineIn, takeTurns } from '../turns';

export const compact: Part = {
  name: 'compact',
  title: 'compact storage against full precision',
  async run(bench) {
    const device = await bench.cpu();
    for (const name of bench.scenes) {
      const [packed, full] = await takeTurns(
        moraineIn(await bench.inMotion(name, 1e6, { storage: 'compact' }), device, 'Compact'),
        moraineIn(await bench.inMotion(name, 1e6), device, 'Full'),
      );
      bench.record(atLeast(`${sceneTitles[name]}, speed of compact against full`, full / packed, 0.7));
    }
  },
};
