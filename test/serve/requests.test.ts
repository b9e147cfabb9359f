import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { encodeMessage } from '../../src-engine/bridge/wire';
import { startServer } from '../../src-main/serve/server';
import { bytes, served } from './served';

it('listens on the loopback address, with a new token each time', async () => {
  const [a, b] = [await served(), await served()];
  expect(a.url.hostname).toBe('127.0.0.1');
  expect(a.token).toMatch(/^[0-9a-f]{48}$/);
  expect(a.token).not.toBe(b.token);
});

it('serves the printed address as an isolated page that may not evaluate scripts', async () => {
  const response = await fetch((await served()).url);
  expect(await response.text()).toBe('<title>page</title>');
  expect(response.headers.get('cross-origin-opener-policy')).toBe('same-origin');
  expect(response.headers.get('cross-origin-embedder-policy')).toBe('require-corp');
  expect(response.headers.get('content-security-policy')).toContain("script-src 'self' 'wasm-unsafe-eval';");
});

it('gives nothing without the token', async () => {
  const { send, token } = await served();
  const wrong = token.replace(/.$/, (last) => (last === '0' ? '1' : '0'));
  expect((await send(`/${token}/assets/main.js`)).text).toBe('main');
  for (const path of [
    '/',
    '//',
    '/index.html',
    '/assets/main.js',
    `/?token=${wrong}`,
    `/${wrong}/`,
    `/${token.slice(1)}/`,
  ]) {
    const { status, text, headers } = await send(path);
    expect(status, path).toBe(403);
    expect(text + JSON.stringify(headers)).not.toContain(token);
  }
  expect((await send('/api/startup', { method: 'POST', body: encodeMessage([]) })).status).toBe(403);
});

it('answers only to a loopback name, on any port that a tunnel may use', async () => {
  const { send, token } = await served();
  const statusFor = async (host) => (await send(`/${token}/`, { headers: { host } })).status;
  expect(await statusFor('localhost:9000')).toBe(200);
  for (const host of [
    'site.example',
    'localhost.site.example',
    '127.0.0.1.site.example:80',
    'localhost@site.example',
  ]) {
    expect(await statusFor(host), host).toBe(403);
  }
});

it('does nothing for a page of another origin, even with the token', async () => {
  const { send, token, url, at } = await served();
  const body = encodeMessage([at('work/a.txt'), bytes('a')]);
  const write = (origin) => send(`/${token}/api/writeFile`, { method: 'POST', headers: { origin }, body });
  for (const origin of ['http://site.example', 'null', 'http://127.0.0.1:1'])
    expect((await write(origin)).status).toBe(403);
  expect(existsSync(at('work/a.txt'))).toBe(false);
  expect((await write(url.origin)).status).toBe(200);
  expect(existsSync(at('work/a.txt'))).toBe(true);
});

it("serves no file from outside the page's folder", async () => {
  const { send, token } = await served();
  for (const way of [
    '../private/diary.txt',
    'assets/../../private/diary.txt',
    'assets/..%2f..%2fprivate%2fdiary.txt',
  ]) {
    const { status, text } = await send(`/${token}/${way}`);
    expect([403, 404], way).toContain(status);
    expect(text).not.toBe('private');
  }
});

it('refuses a malformed call, and goes on serving', async () => {
  const { send, token, services } = await served();
  const call = async (name, body, method = 'POST') =>
    (await send(`/${token}/api/${name}`, { method, body })).status;
  expect(await call('constructor', encodeMessage([]))).toBe(404);
  expect(await call('startup', undefined, 'GET')).toBe(405);
  expect(await call('readFile', 'not a message')).toBe(400);
  expect(await call('readFile', encodeMessage([{ path: 1 }]))).toBe(400);
  expect(await services.recent()).toEqual([]);
});

it('names the way out when the port is taken', async () => {
  const { url, studio } = await served();
  await expect(startServer(studio, Number(url.port))).rejects.toThrow(/is in use.*--port/);
});
