import { henckyResponse, henckyStrain } from './hencky.kernel';

/** Grains that have spread further than this, as a logarithm of volume, are in flight, and remember no more. */
const MOST_LOOSENESS = 0.7;

/**
 * Drucker-Prager (Klar et al. 2016). `history` is how much looser than packed the grains lie, which must be
 * taken up before they bear weight again (Tampubolon et al. 2017): so they gain no volume.
 */
export function granular(sigma, history, { mu, lambda, friction, strength }, _dt) {
  const { volume, deviator, shear } = henckyStrain(sigma);
  const modulus = 2 * mu + sigma.length * lambda;
  const apex = strength / max(friction * modulus, 1e-6 * modulus);
  const elastic = min(volume + history, apex);
  const bearable = (strength - friction * modulus * elastic) / (2 * mu);
  return {
    history: min(volume + history - elastic, MOST_LOOSENESS),
    ...henckyResponse(elastic, min(1, max(bearable, 0) / shear) * deviator, mu, lambda),
  };
}
