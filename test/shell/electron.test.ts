import { EventEmitter } from 'node:events';
import { expect, it } from 'vitest';
import { isOurs } from '../../src-main/electron/address';
import { checkSender, guardContents, guardSession } from '../../src-main/electron/guards';
import { menuTemplate } from '../../src-main/electron/menus';
import { projectsIn } from '../../src-main/electron/projects';
import { enableBackEnds } from '../../src-main/electron/switches';

it("knows the app's own address from those that resemble it", () => {
  expect(['moraine://app', 'moraine://app/?empty'].map(isOurs)).toEqual([true, true]);
  const others = ['moraine://app.example/', 'moraine://app@site.example/', 'https://app/', 'null', undefined];
  expect(others.filter(isOurs)).toEqual([]);
});

it("takes messages only from the top frame of the app's page", () => {
  const from = (senderFrame) => () => checkSender({ senderFrame });
  expect(from({ url: 'moraine://app/', parent: null })).not.toThrow();
  expect(from({ url: 'moraine://app/', parent: {} })).toThrow();
  expect(from({ url: 'https://site.example/', parent: null })).toThrow();
  expect(from(null)).toThrow();
});

it('lets the page write to the clipboard, and grants nothing more to anyone', () => {
  let request, check;
  guardSession({
    setPermissionRequestHandler: (handler) => (request = handler),
    setPermissionCheckHandler: (handler) => (check = handler),
    setSpellCheckerEnabled() {},
  });
  const answers = (permission, requestingUrl) => {
    let granted;
    request(null, permission, (answer) => (granted = answer), { requestingUrl });
    return [granted, check(null, permission, requestingUrl)];
  };
  expect(answers('clipboard-sanitized-write', 'moraine://app/')).toEqual([true, true]);
  expect(answers('clipboard-read', 'moraine://app/')).toEqual([false, false]);
  expect(answers('clipboard-sanitized-write', 'https://site.example/')).toEqual([false, false]);
});

it('lets a page neither navigate nor open a window', () => {
  let open;
  const contents = Object.assign(new EventEmitter(), { setWindowOpenHandler: (handler) => (open = handler) });
  guardContents(contents);
  for (const name of ['will-frame-navigate', 'will-attach-webview']) {
    const event = new Event(name, { cancelable: true });
    contents.emit(name, event);
    expect(event.defaultPrevented, name).toBe(true);
  }
  expect(open()).toEqual({ action: 'deny' });
});

const menus = [
  {
    label: 'Edit',
    items: [
      { id: 'save', label: 'Save R&D', shortcut: 'Mod+Shift+S', enabled: false },
      { separator: true },
      { id: 'grid', label: 'Grid', shortcut: 'G', enabled: true, checked: true },
      { id: 'copy', label: 'Copy', shortcut: 'Mod+C', enabled: true },
    ],
  },
];

it('shows commands in native menus, and leaves their keys to the page', () => {
  const ran = [];
  const [{ submenu }] = menuTemplate(menus, false, (id) => ran.push(id));
  expect(submenu).toMatchObject([
    {
      label: 'Save R&&D',
      accelerator: 'CommandOrControl+Shift+S',
      registerAccelerator: false,
      enabled: false,
    },
    { type: 'separator' },
    { type: 'checkbox', checked: true, accelerator: 'G', registerAccelerator: false },
    { label: 'Copy' },
  ]);
  submenu[2].click();
  expect(ran).toEqual(['grid']);
});

it('on macOS takes no letter from a text field, and gives it the clipboard', () => {
  const [first, { submenu }] = menuTemplate(menus, true, () => {});
  expect(first).toEqual({ role: 'appMenu' });
  expect(submenu[2].accelerator).toBeUndefined();
  expect(submenu[3]).toEqual({ role: 'copy' });
});

it('on macOS gives the Window menu its usual items, before those of the page', () => {
  const template = (mac) => menuTemplate([{ ...menus[0], label: 'Window' }], mac, () => {}).at(-1);
  expect([template(true).role, template(true).submenu[0]]).toEqual(['window', { role: 'minimize' }]);
  expect(template(false).submenu[0].id).toBe('save');
});

it('finds the projects on the command line, packaged or not, as paths or as URLs', () => {
  const args = ['--lang=en', '/shots/a.moraine', 'file:///shots/b%20c.moraine'];
  const projects = ['/shots/a.moraine', '/shots/b c.moraine'];
  expect(projectsIn(['moraine-studio', ...args], false)).toEqual(projects);
  expect(projectsIn(['electron', '--inspect', 'main.js', ...args], true)).toEqual(projects);
});

it.each([
  ['linux', 'x11', {}, 'SharedArrayBuffer,Vulkan'],
  ['linux', 'wayland', {}, 'SharedArrayBuffer'],
  ['linux', 'wayland', { 'ozone-platform': 'x11' }, 'SharedArrayBuffer,Vulkan'],
  ['win32', undefined, { 'enable-features': 'Theirs' }, 'Theirs,SharedArrayBuffer'],
])('on %s in a %s session, given %o, enables the features %s', (platform, session, given, features) => {
  const switches = new Map(Object.entries(given));
  const commandLine = {
    getSwitchValue: (name) => switches.get(name) ?? '',
    appendSwitch: (name, value) => switches.set(name, value),
  };
  enableBackEnds(commandLine, platform, { XDG_SESSION_TYPE: session });
  expect(switches.get('enable-features')).toBe(features);
  expect(switches.has('enable-unsafe-webgpu')).toBe(platform === 'linux');
});
