import { registry } from '../../nodes';
import { useWindowEvent } from '../design/events';
import { reportingErrors } from '../design/toasts';
import type { Point } from '../document/items';
import { CARD } from '../document/network';
import { useFiles } from '../files/store';
import { createNode, createNodeInView } from './actions';
import { useCamera } from './camera';

/** Every parameter that reads a file, geometry first: a dropped PLY is more often a mesh than a sequence. */
const readers = [...registry.values()]
  .sort((a, b) => Number(b.output === 'geometry') - Number(a.output === 'geometry'))
  .flatMap(({ type, params }) =>
    Object.entries(params).flatMap(([name, param]) =>
      param.kind === 'path' && param.mode === 'read'
        ? param.suffixes.map((suffix) => ({ type, name, suffix }))
        : [],
    ),
  );

async function takeFile(file: File, at: Point | undefined): Promise<void> {
  const files = useFiles();
  const lowered = file.name.toLowerCase();
  if (lowered.endsWith('.moraine')) return void (await files.openDropped(file));
  const reader = readers.find(({ suffix }) => lowered.endsWith(suffix));
  if (!reader) {
    const known = [...new Set(readers.map(({ suffix }) => suffix))].join(', ');
    throw new Error(`Moraine cannot read "${file.name}". Drop a .moraine project, or one of ${known}.`);
  }
  if (!files.started) await files.newProject();
  const path = await files.importDropped(file);
  const node = {
    id: file.name.slice(0, -reader.suffix.length),
    type: reader.type,
    params: { [reader.name]: path },
  };
  if (at) createNode(node, { at });
  else createNodeInView(node);
}

/** A project dropped anywhere on the window opens, and any other file becomes the node that reads it. */
export function useFileDrops(): void {
  const camera = useCamera();
  useWindowEvent(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  useWindowEvent('drop', async (event) => {
    const dropped = [...(event.dataTransfer?.files ?? [])];
    if (dropped.length) event.preventDefault();
    const at = camera.isOverCanvas(event) ? camera.toGraph(event) : undefined;
    for (const [index, file] of dropped.entries()) {
      await reportingErrors(() => takeFile(file, at && [at[0], at[1] + index * (CARD.header + CARD.gapY)]));
    }
  });
}
