import { despiteLoss } from '../../../src-engine/cook/recovery';
import type { Problem } from '../../../src-engine/graph/plan';
import type { Host } from '../../../src-engine/host';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import type { SurfaceMesh, Surfacing } from '../../../src-engine/surface/surface';
import { Surfacer } from '../../../src-engine/surface/surfacer';
import { problemOf } from './progress';

const mostBytes = 2 ** 29;

function bytesOf(meshes: readonly SurfaceMesh[]): number {
  const parts = meshes.flatMap((mesh) => Object.values(mesh).filter(ArrayBuffer.isView));
  return parts.reduce((sum, part) => sum + part.byteLength, 0);
}

/** The surfaces of the frames that have been looked at, so that playing them again meshes nothing. */
export class Skins {
  /** Oldest first. */
  private readonly made = new Map<string, readonly SurfaceMesh[]>();
  private readonly failures = new Map<string, Problem>();
  private bytes = 0;

  constructor(private readonly host: Host) {}

  known({ hash }: Surfacing, { frame }: ParticleFrame): readonly SurfaceMesh[] | undefined {
    return this.made.get(`${hash}@${frame}`);
  }

  /** A surface that has failed shows its particles instead, until it is edited. */
  failureOf({ hash }: Surfacing): Problem | undefined {
    return this.failures.get(hash);
  }

  async make(surfacing: Surfacing, particles: ParticleFrame, seconds: number): Promise<void> {
    if (this.known(surfacing, particles)) return;
    try {
      const { surfaces = [] } = await despiteLoss(this.host, (device) =>
        new Surfacer(device).apply(particles, surfacing, seconds),
      );
      for (const [key, meshes] of this.made) {
        if (this.bytes <= mostBytes) break;
        this.made.delete(key);
        this.bytes -= bytesOf(meshes);
      }
      this.made.set(`${surfacing.hash}@${particles.frame}`, surfaces);
      this.bytes += bytesOf(surfaces);
    } catch (error) {
      this.failures.set(surfacing.hash, problemOf(error, surfacing.node));
    }
  }

  clear(): void {
    this.made.clear();
    this.failures.clear();
    this.bytes = 0;
  }
}
