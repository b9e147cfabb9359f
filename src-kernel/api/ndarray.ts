import type { Component } from '../layout/components';
import { product, requireWithin, type ElementType } from '../layout/element-types';
import type { Region } from '../layout/regions';
import { Field } from './field';
import type { Session } from './session';

/** A field that kernels take as an argument, so that one compiled kernel serves any of any size. */
export class Ndarray extends Field {
  constructor(
    session: Session,
    elementType: ElementType,
    private readonly sizes: readonly number[],
    /** Of another ndarray's derivative, which has its memory already. */
    components?: readonly Component[],
  ) {
    super(session, elementType, undefined, components);
    if (components) return;
    for (const size of sizes) requireWithin('A size', size, 1, 2 ** 31 - 1);
    session.root.add('dense', [0], product(sizes), { alone: true }).place(this);
  }

  /** All of its memory. */
  get region(): Region {
    return this.components[0].region();
  }

  protected override over(components: readonly Component[]): Field {
    return new Ndarray(this.session, this.elementType, this.sizes, components);
  }

  override get shape(): readonly number[] {
    return this.sizes;
  }

  override get offset(): readonly number[] {
    return this.sizes.map(() => 0);
  }
}
