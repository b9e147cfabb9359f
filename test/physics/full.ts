/** Set by `npm run test:physics`, which adds the long cases. */
export const FULL = process.env.MORAINE_PHYSICS === 'full';

/** Where a full run leaves its measurements, for docs/physics.md. */
export const FINDINGS = '.cache/physics';
