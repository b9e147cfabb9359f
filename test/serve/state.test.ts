import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bytes, served } from './served';

it('lists recent files once each, newest first, without those that are gone', async () => {
  const { services, at } = await served();
  for (const name of ['a', 'b']) writeFileSync(at('work', name), '');
  for (const name of ['a', 'b', 'gone', 'a']) await services.addRecent(at('work', name));
  expect(await services.recent()).toEqual([at('work/a'), at('work/b')]);
});

it("hides another run's recent files from a server, and opens their folders on the desktop", async () => {
  for (const desktop of [false, true]) {
    const { services, at } = await served({ desktop });
    mkdirSync(at('state'));
    writeFileSync(at('state/recent.json'), JSON.stringify([at('private/diary.txt')]));
    expect(await services.recent()).toEqual(desktop ? [at('private/diary.txt')] : []);
    const written = await services.writeFile(at('private/a'), bytes('a')).then(
      () => true,
      () => false,
    );
    expect(written).toBe(desktop);
  }
});

it('offers the autosaves of a Moraine that has ended, and not of one that runs', async () => {
  const { services, at } = await served();
  mkdirSync(at('state/autosave'), { recursive: true });
  const leave = (id, pid, path) => {
    const autosave = { id, name: id, path, text: '{}', time: 1 };
    writeFileSync(at(`state/autosave/${id}.json`), JSON.stringify({ autosave, pid }));
  };
  const ended = spawnSync(process.execPath, ['-e', '']).pid;
  leave('ended', ended);
  leave('running', process.ppid);
  leave('elsewhere', ended, at('private/a.moraine'));
  writeFileSync(at('state/autosave/damaged.json'), '{"autos');
  await services.writeAutosave({ id: 'own', name: 'own', text: '{}', time: 2 });
  expect((await services.autosaves()).map(({ id }) => id)).toEqual(['own', 'ended']);
  await services.dropAutosave('ended');
  expect((await services.autosaves()).map(({ id }) => id)).toEqual(['own']);
});
