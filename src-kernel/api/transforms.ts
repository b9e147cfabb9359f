// This file runs as JavaScript, and is also compiled into kernels.
import { cross, dot, matmul, normalized, sub, transpose } from './host-maths';

/** To a kernel, this annotation says nothing. */
type Template = Record<'U' | 'P', number[][]>;

export function lookAt(eye: number[], center: number[], up: number[]): number[][] {
  const back = normalized(sub(eye, center));
  const right = normalized(cross(up, back));
  const above = cross(back, right);
  return [
    [...right, -dot(right, eye)],
    [...above, -dot(above, eye)],
    [...back, -dot(back, eye)],
    [0, 0, 0, 1],
  ];
}

/** `fovy` is in degrees, and depth runs from 0 to 1. */
export function perspective(fovy: number, aspect: number, near: number, far: number): number[][] {
  const focal = 1 / Math.tan((fovy * Math.PI) / 360);
  const depth = far / (near - far);
  return [
    [focal / aspect, 0, 0, 0],
    [0, focal, 0, 0],
    [0, 0, depth, depth * near],
    [0, 0, -1, 0],
  ];
}

/** With taichi.js's depth, which runs from -near / (far - near) at `near`. */
export function ortho(
  left: number,
  right: number,
  bottom: number,
  top: number,
  near: number,
  far: number,
): number[][] {
  const [width, height, depth] = [right - left, top - bottom, far - near];
  return [
    [2 / width, 0, 0, -(right + left) / width],
    [0, 2 / height, 0, -(top + bottom) / height],
    [0, 0, -1 / depth, (-2 * near) / depth],
    [0, 0, 0, 1],
  ];
}

export function rotateAxisAngle(axis: number[], angle: number): number[][] {
  const [x, y, z] = normalized(axis);
  const [c, s, t] = [Math.cos(angle), Math.sin(angle), 1 - Math.cos(angle)];
  return [
    [t * x * x + c, t * x * y - s * z, t * x * z + s * y, 0],
    [t * x * y + s * z, t * y * y + c, t * y * z - s * x, 0],
    [t * x * z - s * y, t * y * z + s * x, t * z * z + c, 0],
    [0, 0, 0, 1],
  ];
}

export function translate(by: number[]): number[][] {
  return [
    [1, 0, 0, by[0]],
    [0, 1, 0, by[1]],
    [0, 0, 1, by[2]],
    [0, 0, 0, 1],
  ];
}

export function scale(by: number[]): number[][] {
  return [
    [by[0], 0, 0, 0],
    [0, by[1], 0, 0],
    [0, 0, by[2], 0],
    [0, 0, 0, 1],
  ];
}

/** A = U P, where U is a rotation and P is symmetric. */
export function polarDecompose2D(A: number[][]): Template {
  const [x, y] = [A[0][0] + A[1][1], A[1][0] - A[0][1]];
  const [c, s] = normalized([x === 0 && y === 0 ? 1 : x, y]);
  const U = [
    [c, -s],
    [s, c],
  ];
  return { U, P: matmul(transpose(U), A) };
}
