import { Color } from 'three';

/** A design token, as three.js wants it. */
export function token(name: string): Color {
  return new Color(getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
}
