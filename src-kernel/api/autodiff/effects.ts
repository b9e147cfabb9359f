import type { Origin } from '../../ir/instructions';
import { OPTIONS, type Derivative } from '../../layout/components';
import type { Region } from '../../layout/regions';

/** Some words of each element of a region, as one instruction reaches them. */
export interface Spot {
  readonly region: Region;
  readonly words: readonly number[];
  readonly name: string;
  readonly origin: Origin;
}

/** A read of floats that keep no derivative. */
export interface BlindRead {
  readonly read: Spot;
  /** Whether something that keeps a derivative follows from it. */
  readonly matters: boolean;
  /** What else that keeps none follows from it. */
  readonly onward: readonly Spot[];
}

/** What a kernel does to memory, as far as can be told without running it. */
export interface Effects {
  readonly reads: readonly Region[];
  readonly writes: readonly Region[];
  /** What its adjoint reads again. */
  readonly needs: readonly Region[];
  /** Where it stores what varies, and no derivative is kept. */
  readonly leaks: readonly Spot[];
  readonly blindReads: readonly BlindRead[];
  /** Whether it writes to a buffer that its adjoint reads. */
  readonly mayOverwrite: boolean;
  /** Where it draws a random number that its adjoint needs. */
  readonly draw?: Origin;
}

export function relocated(effects: Effects, to: (region: Region) => Region): Effects {
  const moved = (spot: Spot): Spot => ({ ...spot, region: to(spot.region) });
  return {
    ...effects,
    reads: effects.reads.map(to),
    writes: effects.writes.map(to),
    needs: effects.needs.map(to),
    leaks: effects.leaks.map(moved),
    blindReads: effects.blindReads.map(({ read, matters, onward }) => ({
      read: moved(read),
      matters,
      onward: onward.map(moved),
    })),
  };
}

/** Notices a path from the inputs to the outputs that runs through a field with no derivative, where it would be cut. */
export class LostPaths {
  /** For each word that varies, the write at which its derivative was lost. */
  private readonly lost = new Map<Region, Map<number, Spot>>();

  constructor(private readonly plane: Derivative) {}

  follow({ leaks, blindReads }: Effects): void {
    for (const leak of leaks) this.lose(leak, leak);
    for (let spreads = this.lost.size > 0; spreads;) {
      spreads = false;
      for (const { read, matters, onward } of blindReads) {
        const cause = read.words.map((word) => this.lost.get(read.region)?.get(word)).find(Boolean);
        if (cause && matters) this.refuse(cause);
        if (cause) for (const spot of onward) spreads = this.lose(spot, cause) || spreads;
      }
    }
  }

  /** Whether that is news. */
  private lose({ region, words }: Spot, cause: Spot): boolean {
    const known = this.lost.get(region) ?? new Map<number, Spot>();
    this.lost.set(region, known);
    const fresh = words.filter((word) => !known.has(word));
    for (const word of fresh) known.set(word, cause);
    return fresh.length > 0;
  }

  private refuse({ name, origin }: Spot): never {
    return origin.fail(
      `The derivative of this is needed later, and '${name}' cannot keep it. ` +
        `Use a field of f32 or f64 with { ${OPTIONS[this.plane]}: true }, or store stopGradient(value) if it is meant as a constant.`,
    );
  }
}
