import { test } from '../../test/app/fixture';
import { fiftyThousand, ms, quantile, timed } from './measure.js';

// Without this, the measurement waits for a collection that may be twenty seconds off.
test.use({ flags: [['--enable-blink-features=ForceEagerMeasureMemory'], { scope: 'test' }] });

test('resets', async ({ studio }) => {
  const page = await studio.open(fiftyThousand(2));
  await studio.cached('1-2');
  const times = [];
  for (let reset = 1; reset <= 50; reset++) {
    const ends = [{ attribute: 'data-cached', until: /^1-2$/ }];
    const [{ drawn }] = await timed(page, ends, () => page.keyboard.press('Shift+Home'));
    times.push(drawn);
    if (![1, 25, 50].includes(reset)) continue;
    const { bytes } = await page.evaluate(() => performance.measureUserAgentSpecificMemory());
    const solver = await studio.status.getAttribute('data-allocated');
    console.log(
      `reset ${reset}: ${ms(times.at(-1))}, solver ${solver} bytes, page and workers ${(bytes / 1e6).toFixed(1)} MB`,
    );
  }
  const [first, last] = [times.slice(0, 5), times.slice(-5)].map((some) => quantile(some, 0.5));
  console.log(
    `median of the first five ${ms(first)}, of the last five ${ms(last)}: ratio ${(last / first).toFixed(2)}`,
  );
});
