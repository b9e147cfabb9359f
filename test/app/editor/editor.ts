import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from '../fixture';

export { expect };

export function projectOf(nodes) {
  return { format: 'moraine', version: 1, timeline: { fps: 24, start: 1, end: 12 }, nodes };
}

/** The graph and its parameters, worked with the mouse and the keys. */
class Editor {
  constructor(studio) {
    this.studio = studio;
  }

  get page() {
    return this.studio.page;
  }

  get canvas() {
    return this.page.getByRole('application', { name: 'Graph' });
  }

  get parameters() {
    return this.page.getByRole('region', { name: 'Parameters panel' });
  }

  get toasts() {
    return this.page.locator('.toasts');
  }

  get selected() {
    return this.canvas.locator('[data-item=nodes][aria-current=true]');
  }

  /** Opens the nodes as a project, and waits until the graph shows them. */
  async open(nodes) {
    const page = await this.studio.open(projectOf(nodes));
    await expect(this.canvas).toBeVisible();
    await expect(this.canvas.locator('[data-item=nodes]')).toHaveCount(nodes.length);
    return page;
  }

  /** The window's point at these fractions of an element. */
  async pointIn(element, x, y) {
    const box = await element.boundingBox();
    return [box.x + x * box.width, box.y + y * box.height];
  }

  at(x, y) {
    return this.pointIn(this.canvas, x, y);
  }

  title(id) {
    return this.studio.node(id).locator('.name');
  }

  socket(id, name) {
    return this.studio.node(id).locator(`[data-socket="${name}"]`);
  }

  /** The middle of the wire into an input. */
  async onWire(from, to, input) {
    const [a, b] = [
      await this.pointIn(this.socket(from, 'output'), 0.5, 0.5),
      await this.pointIn(this.socket(to, input), 0.5, 0.5),
    ];
    return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  }

  offer(label) {
    return this.page
      .getByRole('region', { name: 'Palette panel' })
      .getByRole('button', { name: label, exact: true });
  }

  field(name) {
    return this.parameters.getByRole('spinbutton', { name, exact: true });
  }

  async select(id) {
    await this.title(id).click();
    await expect(this.parameters.getByLabel('Node name')).toHaveValue(id);
  }

  /** Types into the node search, which must be opening, and takes its first offer. */
  async pick(text) {
    await expect(this.page.getByRole('combobox', { name: 'Add a node' })).toBeFocused();
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  async enter(name, text) {
    await this.field(name).click();
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  async menuItem(name) {
    await this.page.getByRole('menuitem', { name, exact: true }).click();
    await expect(this.page.getByRole('menu')).toHaveCount(0);
  }

  /** Saves, and gives the file's text. */
  async savedText(name = 'scene.moraine') {
    await this.page.keyboard.press('ControlOrMeta+s');
    await this.studio.titled(name);
    return readFileSync(join(this.studio.folder, name), 'utf8');
  }

  /** Saves an edit, once it has been made, and gives the file's project with its nodes by id. */
  async saved() {
    await expect(this.page.getByRole('img', { name: 'Unsaved changes' })).toBeVisible();
    const project = JSON.parse(await this.savedText());
    return { ...project, nodes: Object.fromEntries(project.nodes.map((node) => [node.id, node])) };
  }

  /** Drops a file as from the desktop, which no browser lets a test do with the mouse. */
  async dropFile(name, text, [clientX, clientY]) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.canvas.dispatchEvent('drop', { dataTransfer, clientX, clientY });
  }
}

export const test = base.extend({ editor: ({ studio }, use) => use(new Editor(studio)) });
