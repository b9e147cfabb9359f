import { WORDS_PER_FIELD, type LoweredKernel } from '../../frontend/lower';
import { clone } from '../../ir/traverse';
import { splitTasks, type Carried } from '../../passes/split-tasks';
import { emitShader, type Shader } from './emit';

export interface WgslKernel {
  readonly shaders: readonly Shader[];
  readonly carried?: Carried;
}

/** `blockThreads` overrides how many threads each loop over blocks asks for, which changes no result. */
export function compileToWgsl({ name, body, words }: LoweredKernel, blockThreads?: number): WgslKernel {
  const { tasks, carried } = splitTasks(clone(body), words);
  const title = (at: number): string =>
    tasks.length > 1 ? `${name}, part ${at + 1} of ${tasks.length}` : name;
  return {
    shaders: tasks.map((task, at) => emitShader(task, title(at), words + WORDS_PER_FIELD, blockThreads)),
    carried,
  };
}
