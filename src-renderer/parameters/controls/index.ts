import { defineAsyncComponent, type Component } from 'vue';
import type { Param } from '../../../src-engine/graph/params';
import VaryControl from '../../fit/VaryControl.vue';
import VariationsControl from '../../wedge/VariationsControl.vue';
import ColorControl from './ColorControl.vue';
import MenuControl from './MenuControl.vue';
import NumbersControl from './NumbersControl.vue';
import PathControl from './PathControl.vue';
import RawControl from './RawControl.vue';
import ToggleControl from './ToggleControl.vue';

const controls: Partial<Record<Param['kind'], Component>> = {
  number: NumbersControl,
  vector: NumbersControl,
  color: ColorControl,
  references: VaryControl,
  menu: MenuControl,
  toggle: ToggleControl,
  path: PathControl,
  variations: VariationsControl,
  // CodeMirror is large, and most projects hold no code.
  code: defineAsyncComponent(() => import('../code/CodeControl.vue')),
};

/** Every control takes a `binding`. A kind with none of its own can still be edited, as text. */
export function controlFor(param: Param | undefined): Component {
  return (param && controls[param.kind]) ?? RawControl;
}
