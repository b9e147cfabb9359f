import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import ts from 'typescript';
import { manifest, root } from './project.js';

const sources = join(root, 'src-kernel');

/** The modules that package.json exports types for, by their path in src-kernel and with no suffix. */
const entries = Object.values(manifest.exports).flatMap(
  ({ types }) => /^\.\/out\/kernel\/types\/(.*)\.d\.ts$/.exec(types)?.[1] ?? [],
);

/** @returns {Map<string, string>} The declarations of each module that the entries use. */
function emit() {
  const { options } = ts.getParsedCommandLineOfConfigFile(
    join(root, 'tsconfig.engine.json'),
    { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true },
    ts.sys,
  );
  const texts = new Map();
  const roots = entries.map((entry) => join(sources, `${entry}.ts`));
  const { diagnostics } = ts.createProgram(roots, options).emit(undefined, (path, text) => {
    texts.set(
      relative(sources, path)
        .replaceAll('\\', '/')
        .replace(/\.d\.ts$/, ''),
      text,
    );
  });
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
  return texts;
}

/**
 * Writes the types that a user of the libraries can reach. Their imports name whole files, as a
 * project that resolves modules in Node's way finds no others.
 * @param {string} folder
 */
export function writeDeclarations(folder) {
  const texts = emit();
  const reached = new Set(entries);
  for (const module of reached) {
    const text = texts
      .get(module)
      .replace(/(?<=from |import\(?\s*)(['"])(\.[^'"]*)\1/g, (_, _quote, path) => {
        const file = texts.has(posix.join(module, '..', path)) ? path : `${path}/index`;
        reached.add(posix.join(module, '..', file));
        return `'${file}.js'`;
      });
    const path = join(folder, `${module}.d.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
