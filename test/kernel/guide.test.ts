import { it } from 'vitest';
import guide from '../../docs/kernel-library.md?raw';
import { examplesIn, runExample } from './doc-examples';
import { withLibrary } from './library';

withLibrary(() => {
  it.each(examplesIn(guide))("gives what the guide's %s, example %i, says", (_section, _number, code) =>
    runExample(code),
  );
});
