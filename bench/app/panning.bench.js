import { expect, test } from '../../test/app/fixture';
import { ms, quantile } from './measure.js';

/** Rows of ten wired nodes, of which the viewport shows one. */
function rows(count) {
  const nodes = Array.from({ length: count }, (_, at) => ({
    id: `n${at}`,
    position: [(at % 10) * 240, Math.floor(at / 10) * 90],
    display: at === 0,
    ...(at % 10 === 0 ? { type: 'box' } : { type: 'transform', inputs: { geometry: `n${at - 1}` } }),
  }));
  return { format: 'moraine', version: 1, nodes };
}

/** Drags for 240 frames, a step in each, and gives the time between frames. */
async function pan(page, graph) {
  const { x, y, width, height } = await graph.boundingBox();
  const middle = [x + width / 2, y + height / 2];
  await page.mouse.move(...middle);
  await page.mouse.down({ button: 'middle' });
  const gaps = await graph.evaluate(async (element, [x, y]) => {
    const { PointerEvent, requestAnimationFrame } = globalThis;
    const times = [];
    for (let step = 0; step <= 240; step++) {
      const place = { clientX: x + 90 * Math.sin(step / 12), clientY: y + 60 * Math.sin(step / 17) };
      element.dispatchEvent(
        new PointerEvent('pointermove', { ...place, pointerId: 1, buttons: 4, bubbles: true }),
      );
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, at) => time - times[at]);
  }, middle);
  await page.mouse.up({ button: 'middle' });
  return gaps;
}

for (const count of [10, 300]) {
  test(`panning ${count} nodes`, async ({ studio }) => {
    const page = await studio.open(rows(count));
    await studio.shows(1);
    const graph = page.getByRole('application', { name: 'Graph' });
    await expect(studio.node(`n${count - 1}`)).toBeAttached();
    const before = await studio.node('n5').boundingBox();
    const gaps = await pan(page, graph);
    expect(await studio.node('n5').boundingBox()).not.toEqual(before);
    const rate = (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap);
    console.log(
      `${count} nodes: ${rate.toFixed(1)} frames/s, median ${ms(quantile(gaps, 0.5))}, 95th percentile ${ms(quantile(gaps, 0.95))}`,
    );
  });
}
