import { expect, it } from 'vitest';
import { bundledPackages, copyrightComments, isPermissive } from '../../scripts/third-party.js';
import { root, run } from './commands';

it('has notices that are current, for packages that are all permissive', async () => {
  await expect(run(root, process.execPath, ['scripts/notices.js', '--check'])).resolves.toBe('');
});

it('finds what the page, its fonts and a late import bring, and not the tools that build them', () => {
  const names = bundledPackages().map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['rete', '@fontsource-variable/inter', '@codemirror/view']));
  expect(names).not.toContain('typescript');
});

it('takes no licence for permissive that is copyleft in part, unknown or missing', () => {
  expect(['MIT', '(GPL-3.0 OR MIT)', '(MIT AND ISC)'].map(isPermissive)).toEqual([true, true, true]);
  const others = [
    'GPLv3',
    'LGPL-2.1',
    'CC-BY-NC-SA-4.0',
    '(MIT OR ISC) AND GPL-3.0',
    'SEE LICENSE',
    undefined,
  ];
  expect(others.filter((licence) => isPermissive(licence))).toEqual([]);
});

it("keeps a file's own copyright comments, and no others", () => {
  const source = '/* (c) 2008 A */\nf(c);\n// Adds.\ng();\n// Copyright 2011 B\n// All rights reserved.\n';
  expect(copyrightComments(source)).toEqual([
    '/* (c) 2008 A */',
    '// Copyright 2011 B\n// All rights reserved.',
  ]);
});
