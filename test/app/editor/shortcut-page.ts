import { format, resolveConfig } from 'prettier';

export const shortcutsPath = new URL('../../../docs/shortcuts.md', import.meta.url);

const introduction = `# Shortcuts

F1 shows this list in the app, and Ctrl+K finds any command or node by name. On a Mac, Ctrl is ⌘ and Alt is ⌥. The keys
under Graph and View work while the mouse or the focus is in the graph or the viewport. In the desktop app, New is Ctrl+N.

Without a mouse: F6 moves between panels and Tab between controls, except in the graph, where it adds a node. The Inputs
menus at the foot of the Parameters panel make and break wires. ↑ and ↓ step a number.

\`npm run manual\` writes this page from the app's commands.`;

/** The manual's page of shortcuts, read off the app's own list. */
export async function shortcutsPage(page) {
  await page.keyboard.press('F1');
  const sections = page.getByRole('dialog', { name: 'Keyboard shortcuts' }).locator('section');
  await sections.first().waitFor();
  const tables = await sections.evaluateAll((all) =>
    all.map((section) => {
      const rows = [...section.querySelectorAll('dt')].map(
        (action) => `| ${action.textContent} | ${action.nextElementSibling.textContent} |`,
      );
      return [`## ${section.querySelector('h3').textContent}\n`, '| Action | How |', '|-|-|', ...rows].join(
        '\n',
      );
    }),
  );
  return format([introduction, ...tables].join('\n\n'), {
    ...(await resolveConfig(shortcutsPath)),
    parser: 'markdown',
  });
}
