import { chromium } from '@playwright/test';
import { decode } from 'fast-png';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { dracoGlb } from '../formats/draco-sample';
import { root, run, scratchFolder, userEnv } from './commands';

const scratch = scratchFolder();

/** Each gives what a user would write after "npm install". */
const sources = {
  async 'the tarball'() {
    const [{ filename }] = JSON.parse(
      await run(root, 'npm', ['pack', '--json', '--pack-destination', scratch]),
    );
    return join(scratch, filename);
  },
  // A repository of the files as they are now, committed or not.
  async 'a git URL'() {
    const repository = join(scratch, 'repository');
    const files = await run(root, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
    for (const file of files.split('\0').filter((name) => name && existsSync(join(root, name))))
      cpSync(join(root, file), join(repository, file));
    const git = (...args) => run(repository, 'git', ['-c', 'user.name=test', '-c', 'user.email=', ...args]);
    await git('init');
    await git('add', '.');
    await git('commit', '--no-gpg-sign', '--no-verify', '-m', 'Moraine');
    return `git+${pathToFileURL(repository)}`;
  },
};

// The two installations run side by side, and the tests of each in turn.
describe.concurrent.each(Object.keys(sources))('installed from %s', (source) => {
  const home = join(scratch, source);
  const installed = join(home, 'node_modules/moraine');
  const command = join(home, 'node_modules/.bin/moraine');
  const env = { MORAINE_STATE_DIR: join(home, 'state'), MORAINE_CACHE_DIR: join(home, 'cache') };
  const moraine = (...args) => run(home, command, args, env);

  /** Type-checks a program of ./programs as a strict user would, and runs it. */
  async function program(name, ...options) {
    cpSync(join(import.meta.dirname, 'programs', name), join(home, name));
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    await run(home, process.execPath, [
      tsc,
      name,
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      ...options,
    ]);
    return JSON.parse(await run(home, process.execPath, [name.replace(/ts$/, 'js')]));
  }

  beforeAll(async () => {
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{ "private": true, "type": "module" }');
    await run(home, 'npm', ['install', await sources[source]()]);
  });

  it.sequential('holds the build, its licence and its notices, and no sources', () => {
    expect(readdirSync(installed).filter((name) => name !== 'node_modules')).toEqual([
      'LICENSE',
      'README.md',
      'THIRD-PARTY-NOTICES.md',
      'bin',
      'docs',
      'out',
      'package.json',
    ]);
  });

  it.sequential('imports only packages that it depends on, even in code that loads late', () => {
    const { dependencies, peerDependencies } = JSON.parse(
      readFileSync(join(installed, 'package.json'), 'utf8'),
    );
    const imported = readdirSync(join(installed, 'out'), { recursive: true })
      .filter((file) => /^(cli|kernel|main)\/.*\.(js|d\.ts)$/.test(file))
      .flatMap((file) => ts.preProcessFile(readFileSync(join(installed, 'out', file), 'utf8')).importedFiles)
      .filter(({ fileName }) => !fileName.startsWith('.') && !isBuiltin(fileName))
      .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)[0]);
    expect(imported).toContain('commander');
    expect(imported.filter((name) => !(name in { ...dependencies, ...peerDependencies }))).toEqual([]);
  });

  it.sequential('lists its examples, and renders a copy of one that reads a mesh', async () => {
    expect(await moraine('examples')).toMatch(/^jelly-knot +Two wobbly knots/m);
    await moraine('examples', 'jelly-knot');
    const settings = [
      'sim.cellSize=0.03',
      'movie.width=96',
      'movie.height=54',
      'movie.path="knot.png"',
    ].flatMap((setting) => ['--set', setting]);
    const summary = JSON.parse(
      await moraine(
        'render',
        'jelly-knot.moraine',
        '--frames',
        '2',
        '--backend',
        'cpu',
        '--json',
        ...settings,
      ),
    );
    expect(summary.particleSteps).toBeGreaterThan(summary.particles);
    const points = readFileSync(join(home, 'out/jelly-knot/particles_0002.ply'), 'latin1');
    expect(points).toContain(`element vertex ${summary.particles}\n`);
    const picture = decode(readFileSync(join(home, 'knot.png')));
    expect([picture.width, picture.height]).toEqual([96, 54]);
    expect(new Set(picture.data).size).toBeGreaterThan(100);
  });

  it.sequential('reads a mesh that needs the Draco decoder', async () => {
    writeFileSync(join(home, 'pyramid.glb'), await dracoGlb());
    expect(JSON.parse(await moraine('inspect', 'pyramid.glb', '--json')).triangles).toBe(6);
  });

  it.sequential('writes a video on a machine that has no ffmpeg', async () => {
    await moraine('examples', 'game-of-life');
    const args = [command, 'render', 'game-of-life.moraine', '--frames', '1-2', '--backend', 'cpu'];
    await run(home, process.execPath, args, { ...env, PATH: '' });
    expect(readFileSync(join(home, 'out/game-of-life.mp4'), 'latin1')).toContain('avc1');
  });

  it.sequential('serves the app, with its scripts and its examples', async ({ onTestFinished }) => {
    const server = spawn(command, ['serve', '--port', '0'], { cwd: home, env: { ...userEnv, ...env } });
    onTestFinished(() => void server.kill());
    const [url] = await once(createInterface(server.stdout), 'line');
    const browser = await chromium.launch({ executablePath: process.env.MORAINE_CHROMIUM });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const failures = [];
    page.on('pageerror', (error) => failures.push(error.message));
    page.on('response', (response) => response.status() < 400 || failures.push(response.url()));
    await page.goto(url);
    await page.getByText('Two wobbly knots').waitFor({ timeout: 120_000 });
    expect(failures).toEqual([]);
  });

  it.sequential('gives moraine/kernel, with types, and needs no TensorFlow.js for it', async () => {
    expect(existsSync(join(home, 'node_modules/@tensorflow'))).toBe(false);
    expect(await program('kernel.ts')).toEqual([1, 4, 9, 16, 25]);
  });

  it.sequential('gives moraine/tfjs, with types, to a user who has TensorFlow.js', async () => {
    symlinkSync(join(root, 'node_modules/@tensorflow'), join(home, 'node_modules/@tensorflow'));
    // Its own declarations do not pass a strict check.
    expect(await program('tfjs.ts', '--skipLibCheck')).toEqual([3, 12]);
  });
});
