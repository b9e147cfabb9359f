import { EventEmitter } from 'node:events';
import { expect, it } from 'vitest';
import { isOurs } from '../../src-main/electron/address';
import { checkSender, guardContents, guardSession } from '../../src-main/electron/guards';
import { menuTemplate } from '../../src-main/electron/menus';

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

it('grants the page its clipboard, and nothing more to anyone', () => {
  let request, check;
  guardSession({
    setPermissionRequestHandler: (handler) => (request = handler),
    setPermissionCheckHandler: (handler) => (check = handler),
  });
  const answers = (permission, requestingUrl) => {
    let granted;
    request(null, permission, (answer) => (granted = answer), { requestingUrl });
    return [granted, check(null, permission, requestingUrl)];
  };
  expect(answers('clipboard-read', 'moraine://app/')).toEqual([true, true]);
  expect(answers('media', 'moraine://app/')).toEqual([false, false]);
  expect(answers('clipboard-read', 'https://site.example/')).toEqual([false, false]);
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
