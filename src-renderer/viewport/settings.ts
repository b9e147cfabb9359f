import { defineStore } from 'pinia';
import { ref } from 'vue';
import { preference, toggle } from '../bridge/preference';

export type Tool = 'select' | 'translate' | 'rotate' | 'scale';

/** How the viewport shows things. None of this is part of the document. */
export const useViewSettings = defineStore('viewSettings', () => ({
  tool: ref<Tool>('translate'),
  orthographic: ref(false),
  /** The camera node that is looked through. */
  through: ref<string>(),
  /** The attribute that colours the particles, if not their material. */
  colorBy: ref<string>(),
  lights: preference('lights', ['studio', 'headlight']),
  wireframe: toggle('wireframe', false),
  grid: toggle('grid', true),
  bounds: toggle('bounds', true),
  guides: toggle('guides', true),
}));
