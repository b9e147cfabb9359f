import { cook, type CookOptions, type CookSummary } from '../cook/cook';
import type { Output } from '../cook/output';
import { totalWork, type Work } from '../cook/work';
import { findTargets, type FrameRange, type Target } from '../cook/targets';
import type { Plan } from '../graph/plan';
import type { Host } from '../host';
import type { Wedge } from '../wedge/wedge';
import { forWedge, withOutputs, type Batch } from './batch';
import type { Ledger } from './ledger';
import { joinedVideo, partOutput, readNotes, sheetOutput, tileOutput, type Shelf } from './parts';
import { simulate } from './simulate';
import { sourcesOf, type Step } from './steps';

export type TaskWatch = Pick<CookOptions, 'signal' | 'onProgress' | 'onRefine' | 'onWarning'>;
export type TaskSummary = Work & Partial<Pick<CookSummary, 'backend' | 'particles'>>;

/** An output, and the frames of it that are still to be made. */
type Due = readonly [output: Output, frames: ReadonlySet<number>];

const framesIn = ([first, last]: FrameRange): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The one file that joins an output's frames, if it has one. */
const jointOf = ({ output, paths, index }: Target): string | undefined => (output.video ? paths[0] : index);

/**
 * Runs the tasks of a batch's steps. With a ledger, the steps are those of a farm, and what is finished is
 * not made again. Without, they are those that stream.
 */
export class Tasks {
  private readonly host: Host;
  private readonly shelf: Shelf;

  /** `folder` is for parts, and relative to the batch's base. */
  constructor(
    private readonly batch: Batch,
    host: Host,
    folder: string,
    private readonly ledger?: Ledger,
  ) {
    this.host = ledger?.watching(host) ?? host;
    this.shelf = { host, base: batch.base, folder };
  }

  /** The indices of the chunks that have work left, for each of the steps. */
  async unfinished(steps: readonly Step[]): Promise<Map<string, number[]>> {
    const left = new Map<string, number[]>();
    for (const step of steps.toReversed()) {
      const chunks: number[] = [];
      for (const [i, frames] of step.chunks.entries()) {
        const awaited = (): boolean =>
          steps.some(({ name, needs }) => needs.includes(step.name) && left.get(name)?.length);
        if (step.stage === 'simulate' ? awaited() : await this.hasWork(step, frames)) chunks.push(i);
      }
      left.set(step.name, chunks);
    }
    return left;
  }

  async run(step: Step, chunk: number, watch: TaskWatch): Promise<TaskSummary> {
    const { batch, host } = this;
    const frames = step.chunks[chunk];
    if (step.stage === 'sheet')
      return this.make(batch.project.plan, await this.sheetDue(frames), frames, watch);
    const wedge = this.wedgeOf(step);
    return forWedge(wedge, async () => {
      const take = await batch.take(wedge);
      if (step.stage === 'render')
        return this.make(take.plan, await this.renderDue(wedge, frames), frames, watch);
      if (step.stage === 'encode') return this.join(take.plan, wedge, watch);
      const sources = sourcesOf(take).filter(({ hash }) => step.sources?.includes(hash));
      return simulate(sources, frames, { host, folder: take.plan.folder }, watch);
    });
  }

  private wedgeOf(step: Step): Wedge {
    return this.batch.wedges.find(({ number }) => number === step.wedge)!;
  }

  private async hasWork(step: Step, frames: FrameRange): Promise<boolean> {
    if (step.stage === 'sheet') return (await this.sheetDue(frames)).length > 0;
    const wedge = this.wedgeOf(step);
    return (
      (await (step.stage === 'encode' ? this.unjoined(wedge) : this.renderDue(wedge, frames))).length > 0
    );
  }

  private async isMade(...paths: string[]): Promise<boolean> {
    return (await this.ledger?.has(paths)) ?? false;
  }

  private async due(output: Output, frames: FrameRange, among = framesIn(frames)): Promise<Due[]> {
    const { batch, host } = this;
    const plan = withOutputs(batch.project.plan, [output]);
    const [{ paths, siblings }] = await findTargets(plan, host, { frames, outDir: batch.base });
    const missing = new Set<number>();
    for (const frame of among) {
      const nth = output.video ? 0 : frame - frames[0];
      if (!(await this.isMade(...[paths, ...siblings].map((sequence) => sequence[nth])))) missing.add(frame);
    }
    return missing.size > 0 ? [[output, missing]] : [];
  }

  private async sheetDue(within: FrameRange): Promise<Due[]> {
    const { sheet, wedges } = this.batch;
    if (!sheet) return [];
    const [first, last] = [Math.max(sheet.frames[0], within[0]), Math.min(sheet.frames[1], within[1])];
    return first <= last ? this.due(sheetOutput(sheet, wedges, this.shelf), [first, last]) : [];
  }

  private async renderDue(wedge: Wedge, frames: FrameRange): Promise<Due[]> {
    const { batch, shelf, ledger } = this;
    const { targets, tile } = await batch.take(wedge);
    const due: Due[] = [];
    for (const [nth, target] of targets.entries()) {
      const { output } = target;
      const joint = jointOf(target);
      // Parts are removed once they are joined. The frames' own files of an index must still be there.
      const joined = joint !== undefined && (await this.isMade(joint));
      if (joined && (await this.due(output, frames)).length === 0) continue;
      due.push(...(await this.due(ledger ? partOutput(output, wedge, nth, shelf) : output, frames)));
    }
    for (const [, shown] of await this.sheetDue(frames))
      due.push(...(await this.due(tileOutput(tile!, wedge, batch.sheet!, shelf), frames, [...shown])));
    return due;
  }

  private async unjoined(wedge: Wedge): Promise<{ target: Target; nth: number }[]> {
    const found = [];
    for (const [nth, target] of (await this.batch.take(wedge)).targets.entries()) {
      const joint = jointOf(target);
      if (joint !== undefined && !(await this.isMade(joint))) found.push({ target, nth });
    }
    return found;
  }

  private async join(plan: Plan, wedge: Wedge, watch: TaskWatch): Promise<TaskSummary> {
    const { batch, host, shelf } = this;
    const frames = framesIn(batch.frames);
    for (const { target, nth } of await this.unjoined(wedge)) {
      const { output, index } = target;
      if (index) await host.writeFile(index, output.joinNotes!(await readNotes(wedge, nth, frames, shelf)));
      else
        await this.make(
          plan,
          [[joinedVideo(output, wedge, nth, shelf), new Set(frames)]],
          batch.frames,
          watch,
        );
    }
    return totalWork([]);
  }

  private async make(
    plan: Plan,
    due: readonly Due[],
    frames: FrameRange,
    watch: TaskWatch,
  ): Promise<TaskSummary> {
    if (due.length === 0) return totalWork([]);
    const wanted = new Map(due);
    return cook(withOutputs(plan, [...wanted.keys()]), this.host, {
      ...watch,
      frames,
      outputs: undefined,
      outDir: this.batch.base,
      wants: (output, frame) => wanted.get(output)!.has(frame),
    });
  }
}
