import { suffixOf } from '../../src-engine/cook/frame-path';
import { InputError } from '../../src-engine/errors';
import type { VideoOptions } from '../../src-engine/host';

interface Codec {
  readonly encoder: string;
  readonly filters: string;
  readonly options: string;
}

const TAGS = '-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv';

/** ProRes takes its tags from the frames, not from the options. */
const toYuv = (format: string): string =>
  `scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int,format=${format},` +
  'setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709';

/** H.264 in 4:2:0 has no odd sizes. Repeating the last row or column blurs nothing and draws no black line. */
function evened({ width, height }: VideoOptions): string {
  const [right, bottom] = [width % 2, height % 2];
  if (!right && !bottom) return '';
  return `pad=${width + right}:${height + bottom}:0:0,format=gbrp,fillborders=right=${right}:bottom=${bottom}:mode=smear,`;
}

export function codecFor(video: VideoOptions): Codec {
  switch (suffixOf(video.path)) {
    case '.mp4':
      return {
        encoder: 'libx264',
        filters: evened(video) + toYuv('yuv420p'),
        options: `-crf 16 ${TAGS} -movflags +faststart -f mp4`,
      };
    case '.webm':
      // Straight from RGB to 4:2:0, the last column of an odd width gets the wrong colour.
      return {
        encoder: 'libvpx-vp9',
        filters: `${toYuv('yuv444p')},scale,format=yuv420p`,
        options: `-crf 22 -b:v 0 -cpu-used 3 ${TAGS} -f webm`,
      };
    case '.mov':
      return {
        encoder: 'prores_ks',
        filters: toYuv('yuva444p10le'),
        options: `-profile:v 4444 -vendor apl0 ${TAGS} -movflags +write_colr -f mov`,
      };
    case '.gif':
      // One palette for the whole film and an ordered dither, so that what is still does not shimmer.
      return {
        encoder: 'gif',
        filters: 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4',
        options: '-loop 0 -f gif',
      };
    default:
      throw new InputError(`${video.path} is not a kind of video that can be written.`);
  }
}

export function encoderArguments({ width, height, fps }: VideoOptions, codec: Codec, file: string): string[] {
  return [
    '-hide_banner -loglevel error -y -f rawvideo -pixel_format rgba'.split(' '),
    ['-video_size', `${width}x${height}`, '-framerate', `${fps}`, '-i', 'pipe:0'],
    // The bytes must follow neither the machine's number of cores nor a container's random ids.
    ['-vf', codec.filters, '-c:v', codec.encoder, '-threads', '4', '-fflags', '+bitexact'],
    codec.options.split(' '),
    // With `file:`, no name can be taken for an option or a protocol.
    `file:${file}`,
  ].flat();
}
