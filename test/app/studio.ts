import { expect } from '@playwright/test';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { command, shells } from './shells';

/** The app in either shell, with a folder, a cache and a state of its own, and the steps that tests share. */
export class Studio {
  home = realpathSync(mkdtempSync(join(tmpdir(), 'moraine-app-')));
  folder = join(this.home, 'work');
  env = {
    ...process.env,
    MORAINE_STATE_DIR: join(this.home, 'state'),
    MORAINE_CACHE_DIR: join(this.home, 'cache'),
  };
  /** Uncaught errors, and what the page wrote to its console as errors. */
  errors = [];

  constructor(shell, { flags = [], viewport = { width: 1280, height: 720 } } = {}) {
    Object.assign(this, { shell, flags, viewport });
    mkdirSync(this.folder);
  }

  /** Starts the app on a project, written as scene.moraine, or on its start screen. Gives the page. */
  async open(project) {
    const file = project && join(this.folder, 'scene.moraine');
    if (file) writeFileSync(file, JSON.stringify(project));
    this.running = await shells[this.shell]({ ...this, file });
    const page = (this.page = this.running.page);
    page.on('pageerror', (error) => this.errors.push(error.stack));
    page.on('console', (message) => {
      // A refusal by the shell is an answer, which the page reports in its own way.
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) {
        this.errors.push(message.text());
      }
    });
    await this.running.load();
    await expect(page.locator('#app > *').first()).toBeAttached();
    return page;
  }

  /** Ends the app with no chance to clean up. */
  async crash() {
    await this.running.crash();
    this.running = undefined;
  }

  async dispose() {
    await this.running?.close();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
  }

  get scene() {
    return this.page.getByLabel('Scene', { exact: true });
  }

  get playhead() {
    return this.page.getByRole('region', { name: 'Timeline' }).getByRole('slider', { name: 'Playhead' });
  }

  get status() {
    return this.page.getByRole('group', { name: 'Solver status' });
  }

  node(id) {
    return this.page
      .getByRole('application', { name: 'Graph' })
      .getByRole('group', { name: id, exact: true });
  }

  /** Drags with the real mouse between the middles of two elements, or two points. */
  async drag(from, to, options) {
    const pointOf = async (place) => {
      if (Array.isArray(place)) return place;
      const { x, y, width, height } = await place.boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const { mouse } = this.page;
    await mouse.move(...(await pointOf(from)));
    await mouse.down(options);
    await mouse.move(...(await pointOf(to)), { steps: 5 });
    await mouse.up(options);
  }

  async wire(from, to, input) {
    const socket = (id, name) => this.node(id).locator(`[data-socket="${name}"]`);
    await socket(from, 'output').hover();
    await this.drag(socket(from, 'output'), socket(to, input));
  }

  /** Waits until the viewport shows this very frame. */
  async shows(frame) {
    await expect(this.scene).toHaveAttribute('data-frame', String(frame));
  }

  /** `runs` is such as '1-24'. */
  async cached(runs) {
    await expect(this.playhead).toHaveAttribute('data-cached', runs);
  }

  /** A PNG of the middle of the viewport, clear of the figures in its corners. */
  async picture() {
    const { x, y, width, height } = await this.scene.boundingBox();
    await this.page.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
    );
    return this.page.screenshot({ clip: { x: x + 90, y: y + 50, width: width - 180, height: height - 100 } });
  }

  /** Runs a command by its name in the command palette. */
  async run(label) {
    await this.page.keyboard.press('ControlOrMeta+k');
    await this.page.getByRole('dialog').getByRole('combobox').fill(label);
    await this.page.keyboard.press('Enter');
  }

  async saveAs(name) {
    await this.running.pick(join(this.folder, name), () => this.page.keyboard.press('ControlOrMeta+Shift+s'));
    await this.titled(name);
  }

  async openFile(name) {
    await this.running.pick(join(this.folder, name), () => this.page.keyboard.press('ControlOrMeta+o'));
    await this.titled(name);
  }

  /** Waits until the window is that of this file, with nothing unsaved. */
  async titled(name) {
    await expect(this.page).toHaveTitle(`${name.replace('.moraine', '')} – Moraine`);
  }

  read(name) {
    return JSON.parse(readFileSync(join(this.folder, name), 'utf8'));
  }

  async type(label, text, within = this.page) {
    const field = within.getByLabel(label, { exact: true });
    await field.click();
    await field.fill(String(text));
    await field.press('Tab');
  }

  /** Queues a render of every output, and gives its row in the queue. */
  async startRender(first, last) {
    await this.page.keyboard.press('F9');
    const dialog = this.page.getByRole('dialog', { name: 'Render' });
    await this.type('First frame', first, dialog);
    await this.type('Last frame', last, dialog);
    await dialog.getByRole('button', { name: 'Render', exact: true }).click();
    await expect(dialog).toBeHidden();
    return this.page.locator('[data-render]').first();
  }

  async renderRange(first, last) {
    const job = await this.startRender(first, last);
    await expect(job).toContainText(/Done|Failed/, { timeout: 120_000 });
    expect(await job.textContent()).toContain('Done');
    return job;
  }

  /** Runs the command line in the folder, and gives its standard output. */
  async cli(args) {
    const options = { cwd: this.folder, env: this.env };
    return (await promisify(execFile)(process.execPath, [command, ...args], options)).stdout;
  }
}
