import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';

/** Runs `moraine scene.moraine` with a shell script, or nothing, in Electron's place. */
function open(script, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'moraine-launch-'));
  writeFileSync(join(folder, 'scene.moraine'), '{"format":"moraine","version":1,"nodes":[]}');
  if (script) writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const child = spawn(process.execPath, [resolve('bin/moraine.js'), 'scene.moraine'], {
    cwd: folder,
    env: {
      ...process.env,
      DISPLAY: ':0',
      ELECTRON_OVERRIDE_DIST_PATH: folder,
      ELECTRON_SKIP_BINARY_DOWNLOAD: '1',
      MORAINE_STATE_DIR: folder,
      ...env,
    },
  });
  onTestFinished(() => {
    child.kill();
    rmSync(folder, { recursive: true });
  });
  return { folder, child, exited: once(child, 'exit'), said: text(child.stderr) };
}

describe.runIf(process.platform === 'linux')('moraine FILE', () => {
  it('hands Electron the built app and the file, and not the switch that makes it plain Node', async () => {
    const { folder, exited } = open('echo "$1|$2|$ELECTRON_RUN_AS_NODE" > told', {
      ELECTRON_RUN_AS_NODE: '1',
    });
    expect((await exited)[0]).toBe(0);
    const [main, file, asNode] = readFileSync(join(folder, 'told'), 'utf8').trim().split('|');
    expect(readFileSync(main, 'utf8')).toContain('registerSchemesAsPrivileged');
    expect([file, asNode]).toEqual([join(folder, 'scene.moraine'), '']);
  });

  it.each([
    ['its binary has not been downloaded', undefined, {}],
    ['there is no display', 'exit 0', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
    ['it stopped at once (status 127)', 'exit 127', {}],
  ])('serves the app instead when %s, and says so', async (reason, script, env) => {
    const { child, exited, said } = open(script, env);
    const [url] = await once(createInterface(child.stdout), 'line');
    expect(await (await fetch(url)).text()).toContain('id="app"');
    child.kill('SIGINT');
    await exited;
    expect(await said).toContain(`Electron cannot run here: ${reason}. Serving the same app`);
  });
});
