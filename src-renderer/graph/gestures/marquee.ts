import { trackDrag } from '../../design/drag';
import { holdsBox, overlaps, spanning } from '../../document/boxes';
import { items, mapItems } from '../../document/items';
import { useDocument } from '../../document/store';
import { itemsOf } from '../actions';
import { useCamera } from '../camera';
import { useGraph } from '../store';

/** A press on empty canvas. Shift adds to the selection and Control takes from it. */
export function pressCanvas(event: PointerEvent): void {
  const [store, graph, camera] = [useDocument(), useGraph(), useCamera()];
  const removing = event.ctrlKey || event.metaKey;
  const before = event.shiftKey || removing ? store.selected : items();
  const start = camera.toGraph(event);
  const finish = (): void => (graph.marquee = undefined);
  graph.chooseLink(undefined);

  trackDrag(event, {
    move(moved) {
      const marquee = (graph.marquee = spanning(start, camera.toGraph(moved)));
      // A frame must be enclosed, or nothing inside one could be boxed without it.
      const caught = itemsOf(
        graph.pieces.filter(({ kind, box }) => (kind === 'frames' ? holdsBox : overlaps)(marquee, box)),
      );
      store.selectItems(
        mapItems((kind) => [
          ...before[kind].filter((id) => !caught[kind].includes(id)),
          ...(removing ? [] : caught[kind]),
        ]),
      );
    },
    drop: finish,
    click: () => store.selectItems(before),
  });
}
