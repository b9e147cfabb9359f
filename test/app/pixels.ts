import { decode } from 'fast-png';

/** Where in a screenshot the pixels that pass the test are: their number, and their middle as shares of its size. */
export function find(png, passes) {
  const { width, height, channels, data } = decode(png);
  let [count, x, y] = [0, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!passes(...data.subarray(channels * pixel, channels * pixel + 3))) continue;
    count++;
    x += (pixel % width) / width;
    y += Math.floor(pixel / width) / height;
  }
  return { count, x: x / count, y: y / count };
}

/** The tests' water is red, which nothing else in the viewport is. */
export const isWater = (red, green, blue) => red > 70 && red > 2.5 * green && red > 2.5 * blue;
