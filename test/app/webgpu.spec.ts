import { expect, test } from './fixture';
import { find, isWater } from './pixels';
import { tank } from './projects';
import { softwareWebGpu } from './shells';

test.use({ flags: [softwareWebGpu, { scope: 'test' }] });

test('the worker passes over a software adapter unless WebGPU is asked for, agrees with the CPU, and outlives the GPU', async ({
  studio,
}) => {
  const page = await studio.open(tank({ end: 4 }));
  await page.keyboard.press('End');
  await studio.shows(4);
  await expect(studio.status).toContainText('CPU');
  const onCpu = find(await studio.picture(), isWater);

  await studio.run('Back End: WebGPU');
  await expect(studio.status).toContainText('WebGPU');
  await studio.shows(4);
  const onGpu = find(await studio.picture(), isWater);
  expect(onGpu.y).toBeCloseTo(onCpu.y, 2);
  expect(onGpu.count / onCpu.count).toBeCloseTo(1, 1);

  await page
    .workers()
    .findLast((worker) => worker.url().includes('engine'))
    .evaluate(() => {
      navigator.gpu.requestAdapter = async () => null;
      GPUDevice.prototype.createCommandEncoder = new Proxy(GPUDevice.prototype.createCommandEncoder, {
        apply: (create, device) => (device.destroy(), create.call(device)),
      });
    });
  await studio.type('End frame', 6);
  await expect(page.getByText(/GPU device was lost.*Going on with WebAssembly/)).toBeVisible();
  await studio.cached('1-6');
  await expect(studio.status).toContainText('CPU');
});
