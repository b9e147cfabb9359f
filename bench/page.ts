import { openGpuDevice } from '../src-kernel';
import { startMoraine } from './moraine';
import { race, WARM_UP_FRAMES, type Contender, type Problem, type Result } from './race';
import { benchScene, type SceneName } from './scenes';

export interface PageResult extends Result {
  readonly adapter: string;
}

declare global {
  interface Window {
    race(request: { name: SceneName; timedFrames: number; cellsPerMetre: number }): Promise<PageResult>;
  }
}

const load = <T>(url: string): Promise<T> => import(/* @vite-ignore */ url);

window.race = async ({ name, timedFrames, cellsPerMetre }) => {
  const device = await openGpuDevice(navigator.gpu, { allowSoftware: true });
  const scene = await benchScene(name, cellsPerMetre);
  const { problem, moraine } = await startMoraine(scene, device, WARM_UP_FRAMES + timedFrames);
  const peer = await load<{ start(ti: unknown, problem: Problem): Promise<Contender> }>('/taichi-js-mpm.js');
  const result = await race(
    problem,
    moraine,
    await peer.start(await load('/taichi.js'), problem),
    timedFrames,
  );
  return { ...result, adapter: device.description };
};
