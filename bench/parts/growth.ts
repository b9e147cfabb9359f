import type { Part } from '../bench';
import { atMost } from '../figures';
import { moraineIn, takeTurns } from '../turns';

export const growth: Part = {
  name: 'growth',
  title: 'the same moments of the liquid scene, with ten times the particles',
  async run(bench) {
    const device = await bench.cpu();
    const [large, small] = await takeTurns(
      moraineIn(await bench.inMotion('liquid', 2.5e6), device, 'Large'),
      moraineIn(await bench.inMotion('liquid', 2.5e5), device, 'Small'),
    );
    bench.record(atMost('Cost of a particle-step, 2.5M against 250,000', large / small, 1.25));
  },
};
