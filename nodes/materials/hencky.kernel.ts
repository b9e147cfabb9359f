/** Logarithmic strain, as its change of volume and the size and direction of its change of shape. */
export function henckyStrain(sigma) {
  const strain = log(sigma);
  const volume = sum(strain);
  const deviator = strain - volume / sigma.length;
  return { volume, deviator, shear: max(length(deviator), 1e-12) };
}

/** The response of St Venant-Kirchhoff with Hencky strain, after plastic flow has left this much of the strain. */
export function henckyResponse(volume, deviator, mu, lambda) {
  const size = deviator.length;
  const strain = deviator + volume / size;
  const stress = 2 * mu * strain + lambda * volume;
  // Stress turns with the material, which stiffens it by about as much as the stress itself.
  return { stretch: exp(strain), stress, stiffness: 2 * mu + size * lambda + maxOf(abs(stress)) };
}
