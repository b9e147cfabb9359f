import { encode } from 'jpeg-js';
import { expect, it } from 'vitest';
import { imageOf } from '../../src-engine/fields/canvas';
import { readPicture } from '../../src-engine/fields/read-picture';

const COLORS = { R: [255, 0, 0], G: [0, 255, 0], B: [0, 0, 255], W: [255, 255, 255] };

/** 32 by 16, with red and green above blue and white. */
function photo(orientation) {
  const data = Uint8Array.from({ length: 4 * 32 * 16 }, (_, at) => {
    const [x, y] = [(at >> 2) % 32, at >> 7];
    return COLORS['RGBW'[(x >> 4) + 2 * (y >> 3)]][at % 4] ?? 255;
  });
  const plain = encode({ width: 32, height: 16, data }, 100).data;
  if (!orientation) return plain;
  const tiff = [
    ...Buffer.from('MM'),
    0,
    42,
    0,
    0,
    0,
    8,
    0,
    1,
    1,
    0x12,
    0,
    3,
    0,
    0,
    0,
    1,
    0,
    orientation,
    0,
    0,
  ];
  const exif = [0xff, 0xe1, 0, tiff.length + 8, ...Buffer.from('Exif\0\0'), ...tiff];
  return Uint8Array.of(...plain.subarray(0, 2), ...exif, ...plain.subarray(2));
}

it.each([
  [undefined, 32, 'RGBW'],
  [1, 32, 'RGBW'],
  [2, 32, 'GRWB'],
  [3, 32, 'WBGR'],
  [4, 32, 'BWRG'],
  [5, 16, 'RBGW'],
  [6, 16, 'BRWG'],
  [7, 16, 'WGBR'],
  [8, 16, 'GWRB'],
  [99, 32, 'RGBW'],
])('a JPEG with the orientation %s is read the way up that viewers show it', (orientation, wide, corners) => {
  const { width, height, pixels } = imageOf(readPicture(photo(orientation), 'a.jpg'));
  expect([width, height]).toEqual([wide, 48 - wide]);
  const seen = [0, width - 1, width * (height - 1), width * height - 1].map((at) => [
    ...pixels.subarray(4 * at, 4 * at + 4),
  ]);
  expect(seen).toEqual(
    [...corners].map((name) => [...COLORS[name], 255].map((it) => expect.closeTo(it, -1))),
  );
});

it('a JPEG that is cut short is refused by name', () => {
  expect(() => readPicture(photo().subarray(0, 300), 'a.jpg')).toThrow(/^a\.jpg: it cannot be read/);
});
