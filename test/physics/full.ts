import { describe } from 'vitest';
import { useDevice } from '../support/devices';

/** Set by `npm run test:physics`, which adds the long cases. */
export const FULL = process.env.MORAINE_PHYSICS === 'full';

/** Where a full run leaves its measurements, for docs/physics.md. */
export const FINDINGS = '.cache/physics';

/** The software GPU takes seconds to compile each scene, so a quick run leaves these cases to the CPU. */
export function onBackendsInFull(define) {
  describe.each(FULL ? ['cpu', 'webgpu'] : ['cpu'])('on %s', { timeout: 600_000 }, (backend) =>
    define(useDevice({ backend, defaultLimits: false }), backend),
  );
}
