import type { Device } from '../../src-kernel';
import type { Host } from '../host';
import type { FrameMaker, Output, OutputContext } from './output';

/** Does `work`, and does it again on the Host's next device each time that the device is lost under it. */
export async function despiteLoss<T>(
  host: Pick<Host, 'openDevice'>,
  work: (device: Device) => Promise<T>,
): Promise<T> {
  for (;;) {
    const device = await host.openDevice();
    try {
      return await work(device);
    } catch (error) {
      if (!device.lost || (await host.openDevice()) === device) throw error;
    }
  }
}

/** An output's maker, which is opened anew when the device that it took is lost. One that took none is kept. */
export async function lastingMaker(output: Output, context: OutputContext): Promise<FrameMaker> {
  let taken: Device | undefined;
  const openDevice = async (): Promise<Device> => (taken = await context.openDevice());
  const open = async (): Promise<FrameMaker> => output.open({ ...context, openDevice });
  const first = await despiteLoss(context, open);
  if (!taken) return first;

  let maker: FrameMaker | undefined = first;
  return {
    make: (...frame) =>
      despiteLoss(context, async (device) => {
        if (device !== taken) {
          maker?.dispose?.();
          maker = undefined;
        }
        return (maker ??= await open()).make(...frame);
      }),
    dispose: () => maker?.dispose?.(),
  };
}
