/** The graph of tasks that a batch comes to. It is plain data, and whoever runs it chooses the order. */
import type { CookSummary } from '../cook/cook';
import type { Output } from '../cook/output';
import { isRecorded, type ParticleSource } from '../cook/source';
import { filesOf, findTargets, type FrameRange } from '../cook/targets';
import { InputError } from '../errors';
import { carries } from '../fields/network';
import { contentHash } from '../graph/hash';
import type { FileHost } from '../host';
import { estimate } from '../simulation';
import { forWedge, withOutputs, type Batch, type Take } from './batch';
import { isJoined } from './parts';

/** Tasks that may run at once, one for each chunk, when all that they need is done. */
export interface Step {
  /** Lower-case letters, digits and dashes. */
  readonly name: string;
  readonly stage: 'simulate' | 'render' | 'encode' | 'sheet';
  /** 0 for the project as it stands, and for the contact sheet. */
  readonly wedge: number;
  readonly chunks: readonly FrameRange[];
  /** Names of earlier steps. */
  readonly needs: readonly string[];
  /** The hashes of the sources to simulate. */
  readonly sources?: readonly string[];
}

export interface Layout {
  readonly steps: readonly Step[];
  readonly written: CookSummary['written'];
  readonly files: readonly string[];
  /** Equal for two batches that write the same bytes to the same files. */
  readonly fingerprint: string;
}

/** Slurm's arrays hold no more, unless a site allows it. */
const MOST_CHUNKS = 1000;

export function sourcesOf({ targets, tile }: Take): ParticleSource[] {
  const sources = [...targets.map(({ output }) => output), ...(tile ? [tile] : [])].flatMap(
    (output) => output.sources,
  );
  return [...new Map(sources.map((source) => [source.hash, source])).values()];
}

function split([first, last]: FrameRange, wanted: number): FrameRange[] {
  const count = last - first + 1;
  const size = Math.min(count, Math.max(wanted, Math.ceil(count / MOST_CHUNKS)));
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => [
    first + i * size,
    Math.min(last, first + (i + 1) * size - 1),
  ]);
}

/** `simulators` holds the step that simulates each source: wedges that differ only in their look share it. */
function stepsOf(
  batch: Batch,
  wedge: number,
  take: Take,
  chunk: number | undefined,
  simulators: Map<string, string>,
): Step[] {
  const frames = take.targets.length > 0 ? batch.frames : batch.sheet!.frames;
  const step = (stage: Step['stage'], needs: string[], chunks = [frames]): Step => ({
    name: wedge > 0 ? `${stage}-${wedge}` : stage,
    stage,
    wedge,
    chunks,
    needs,
  });
  if (chunk === undefined) return [step('render', [])];
  const sources = sourcesOf(take);
  const simulated = sources.flatMap(({ scene, hash }) => (scene ? [hash] : []));
  const simulate = { ...step('simulate', []), sources: simulated.filter((hash) => !simulators.has(hash)) };
  for (const hash of simulate.sources) simulators.set(hash, simulate.name);
  // Fields are not cached, so each chunk would have to run their solver from its first frame.
  const serial = sources.some(({ fields }) => fields && carries(fields));
  const needs = [...new Set(simulated.map((hash) => simulators.get(hash)!))];
  const render = step('render', needs, split(frames, serial ? Infinity : chunk));
  return [
    ...(simulate.sources.length > 0 ? [simulate] : []),
    render,
    ...(take.targets.some(({ output }) => isJoined(output)) ? [step('encode', [render.name])] : []),
  ];
}

/** Stands for the contact sheet where only its files matter. */
function sheetFiles({ sheet }: Batch): Output[] {
  if (!sheet) return [];
  // A still is one file however many frames there are, as a video is.
  const video = sheet.kind === 'sequence' ? undefined : sheet.layout;
  return [{ node: sheet.node, path: sheet.path, video, sources: [], open: () => ({ make: () => [] }) }];
}

/**
 * Plans every wedge, and refuses the batch if one is unsound or a file must not be written.
 * With no `chunk` (of frames), a wedge's stages are one task that streams from the solver to the encoder.
 */
export async function layOut(batch: Batch, host: FileHost, chunk?: number): Promise<Layout> {
  const { project, frames, sheet, options } = batch;
  const steps: Step[] = [];
  const outputs: (Output & { wedge?: number })[] = [];
  const simulators = new Map<string, string>();
  const inputFiles = new Set(project.plan.inputFiles);
  const nodes = new Map(project.plan.nodes);
  const hashes: unknown[] = [];
  for (const wedge of batch.wedges) {
    await forWedge(wedge, async () => {
      const take = await batch.take(wedge);
      const { plan, targets, tile } = take;
      if (targets.length === 0 && !tile)
        throw new InputError('There is nothing to write. Add a render or an export-ply node.');
      const sources = sourcesOf(take);
      for (const { scene } of sources) if (scene) estimate(scene, frames[1]);
      steps.push(...stepsOf(batch, wedge.number, take, chunk, simulators));
      for (const { output } of targets) {
        outputs.push({ ...output, wedge: wedge.number || undefined });
        hashes.push(plan.nodes.get(output.node)?.hash);
      }
      hashes.push(
        wedge,
        tile && plan.nodes.get(tile.node)?.hash,
        sources.map(({ hash }) => hash),
      );
      for (const path of plan.inputFiles) inputFiles.add(path);
      for (const value of sources.filter(isRecorded))
        nodes.set(`${wedge.number}\0${value.node}`, {
          id: value.node,
          kind: 'particles',
          value,
          hash: value.hash,
        });
    });
  }
  if (sheet) {
    const needs = steps.filter(({ stage }) => stage === 'render').map(({ name }) => name);
    steps.push({ name: 'sheet', stage: 'sheet', wedge: 0, chunks: [sheet.frames], needs });
  }
  // All at once, since one wedge must not write what another writes or reads.
  const whole = withOutputs({ ...project.plan, nodes, inputFiles: [...inputFiles] }, [
    ...outputs,
    ...sheetFiles(batch),
  ]);
  const targets = await findTargets(whole, host, { frames, outDir: options.outDir });
  const files = targets.flatMap(filesOf);
  const look = sheet && [sheet.title, sheet.layout, sheet.frames];
  return {
    steps,
    files,
    written: targets.map(({ output, paths, index }, i) => ({
      node: output.node,
      wedge: outputs[i]?.wedge,
      sheet: i < outputs.length ? undefined : sheet?.frames,
      video: i < outputs.length ? !!output.video : sheet?.kind === 'video',
      paths: index ? [index] : paths,
    })),
    fingerprint: await contentHash(JSON.stringify([hashes, look, files, frames, project.plan.timeline])),
  };
}
