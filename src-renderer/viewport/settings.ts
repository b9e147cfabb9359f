import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { preference, toggle } from '../bridge/preference';
import { attributesOf } from '../engine/attributes';
import { useEngine } from '../engine/store';

export type Tool = 'select' | 'translate' | 'rotate' | 'scale';

/** How the viewport shows things. None of this is part of the document. */
export const useViewSettings = defineStore('viewSettings', () => {
  const engine = useEngine();
  const colorBy = ref<string>();
  const attributes = computed(() => attributesOf(engine.content.particles.map(({ data }) => data.frame)));
  return {
    tool: ref<Tool>('translate'),
    orthographic: ref(false),
    /** The camera node that is looked through. */
    through: ref<string>(),
    /** Those of the particles in view. */
    attributes,
    /** The name of the attribute that colours the particles, if not their material. */
    colorBy,
    attribute: computed(() => attributes.value.find(({ name }) => name === colorBy.value)),
    lights: preference('lights', ['studio', 'headlight']),
    wireframe: toggle('wireframe', false),
    surfaces: toggle('surfaces', true),
    grid: toggle('grid', true),
    bounds: toggle('bounds', true),
    guides: toggle('guides', true),
  };
});
