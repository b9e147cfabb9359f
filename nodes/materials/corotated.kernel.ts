/** Principal Kirchhoff stresses of the fixed corotated model (Stomakhin et al. 2012), and its largest modulus. */
export function corotatedStress(sigma, mu, lambda) {
  const J = product(sigma);
  const tangent = (stretch) => max(1, stretch * (2 * stretch - 1));
  return {
    stress: 2 * mu * sigma * (sigma - 1) + lambda * J * (J - 1),
    stiffness: 2 * mu * tangent(maxOf(sigma)) + sigma.length * lambda * tangent(J),
  };
}

export function elastic(sigma, history, { mu, lambda }, _dt) {
  return { stretch: sigma, history, ...corotatedStress(sigma, mu, lambda) };
}
