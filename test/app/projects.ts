/** A block of water that falls in a tank: about 1,700 particles, so that it cooks in a moment. */
export function tank({ end = 12, solver = {} } = {}) {
  const walls = { walls: 'closed', boundsMin: [-0.3, 0, -0.3], boundsMax: [0.3, 0.6, 0.3] };
  return {
    format: 'moraine',
    version: 1,
    timeline: { fps: 24, start: 1, end },
    nodes: [
      { id: 'block', type: 'box', params: { center: [0, 0.3, 0], size: [0.24, 0.24, 0.24] } },
      { id: 'water', type: 'material', params: { preset: 'water', color: [0.9, 0.05, 0.05] } },
      { id: 'fill', type: 'emitter', inputs: { geometry: 'block', material: 'water' } },
      {
        id: 'sim',
        type: 'mpm',
        inputs: { emitters: ['fill'] },
        params: { cellSize: 0.04, ...walls, ...solver },
      },
      { id: 'view', type: 'camera' },
      { id: 'points', type: 'export-ply', inputs: { source: 'sim' }, params: { path: 'out/p_$F4.ply' } },
      {
        id: 'movie',
        type: 'render',
        inputs: { sources: ['sim'], camera: 'view' },
        params: { path: 'out/movie.mp4', width: 160, height: 90, samples: 1 },
      },
    ],
  };
}

export function nodeOf(project, id) {
  return project.nodes.find((node) => node.id === id);
}
