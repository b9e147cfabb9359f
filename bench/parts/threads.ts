import type { Part } from '../bench';
import { atLeast } from '../figures';
import { moraineIn, takeTurns } from '../turns';

export const threads: Part = {
  name: 'threads',
  title: 'the same frames of liquid on two threads and on one',
  async run(bench) {
    const motion = await bench.inMotion('liquid', 1e6);
    const [two, one] = await takeTurns(
      moraineIn(motion, await bench.cpu(2), 'Two threads'),
      moraineIn(motion, await bench.cpu(1), 'One thread'),
    );
    bench.record(atLeast('Two threads against one', one / two, 1.7));
  },
};
