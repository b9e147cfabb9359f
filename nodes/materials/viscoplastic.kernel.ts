import { henckyResponse, henckyStrain } from './hencky.kernel';

/**
 * Von Mises with viscous flow beyond the yield stress (Yue et al. 2015). The flow is implicit, so no
 * viscosity shortens the step.
 */
export function viscoplastic(sigma, history, { mu, lambda, strength, flowViscosity }, dt) {
  const { volume, deviator, shear } = henckyStrain(sigma);
  const excess = max(0, shear - strength / (2 * mu));
  const flow = (excess * mu * dt) / max(mu * dt + flowViscosity, 1e-30);
  return { history, ...henckyResponse(volume, (1 - flow / shear) * deviator, mu, lambda) };
}
