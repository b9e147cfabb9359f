/** What the mouse does that no button shows, for the list of shortcuts. */
export const mouseGestures: readonly { title: string; rows: [action: string, gesture: string][] }[] = [
  {
    title: 'Mouse in the graph',
    rows: [
      ['Pan', 'Middle, right or Alt drag'],
      ['Zoom', 'Wheel'],
      ['Box select', 'Drag (Shift adds, Ctrl removes)'],
      ['Add a node that fits', 'Drop a wire on the canvas'],
      ['Insert a node', 'Drop it on a wire'],
      ['Move or remove a wire', 'Drag it off its input'],
      ['Rename, or dive in', 'Double-click the node'],
      ['Display several nodes', 'Shift-click the flag'],
      ['Cancel a drag', 'Esc'],
    ],
  },
  {
    title: 'Mouse in the viewport',
    rows: [
      ['Orbit', 'Drag'],
      ['Pan', 'Middle or Shift drag'],
      ['Zoom', 'Wheel'],
      ['Fly', 'Hold right, with W A S D Q E'],
      ['Push or pull, in live mode', 'Drag, or right drag'],
    ],
  },
  {
    title: 'Mouse on a parameter',
    rows: [
      ['Scrub', 'Drag (Shift fine, Ctrl coarse)'],
      ['Type', 'Click'],
      ['Key one component', 'Alt-click'],
      ['Reset, animate, promote', 'Click the name'],
      ['Add a key to a curve', 'Double-click the plot'],
      ['Move a key along one axis', 'Shift-drag'],
    ],
  },
];
