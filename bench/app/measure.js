import { nodeOf, tank } from '../../test/app/projects';

/** @param {number[]} values @param {number} share */
export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

/** @param {number} milliseconds */
export const ms = (milliseconds) => `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;

/** A tank of 50,000 particles, with a collider and a second material that are bypassed. */
export function fiftyThousand(end) {
  const project = tank({ end, solver: { cellSize: 0.02 } });
  nodeOf(project, 'block').params = { center: [0, 0.3, 0], size: [0.5, 0.25, 0.4] };
  project.nodes.push(
    { id: 'ball', type: 'sphere', params: { center: [0, 0.08, 0], radius: 0.08 } },
    { id: 'rock', type: 'collider', inputs: { geometry: 'ball' }, bypass: true },
  );
  nodeOf(project, 'sim').inputs.colliders = ['rock'];
  return project;
}

/**
 * Times, in the page, from the first key or change that `act` makes until an attribute has changed
 * to match `until`, and the page has been drawn with it.
 * @param {import('@playwright/test').Page} page
 * @param {{ attribute: string, until: RegExp }[]} ends
 * @param {() => Promise<unknown>} act
 * @returns {Promise<{ ready: number, drawn: number }[]>} Milliseconds, for each of `ends`.
 */
export async function timed(page, ends, act) {
  const clock = await page.evaluateHandle((ends) => {
    const { document, MutationObserver, requestAnimationFrame } = globalThis;
    let started;
    for (const type of ['keydown', 'change']) {
      document.addEventListener(type, () => (started ??= performance.now()), { capture: true, once: true });
    }
    const wait = ({ attribute, until }) =>
      new Promise((resolve) => {
        const observer = new MutationObserver((changes) => {
          if (!changes.some(({ target }) => until.test(target.getAttribute(attribute)))) return;
          observer.disconnect();
          const ready = performance.now() - started;
          requestAnimationFrame(() =>
            requestAnimationFrame(() => resolve({ ready, drawn: performance.now() - started })),
          );
        });
        observer.observe(document.body, { subtree: true, attributeFilter: [attribute] });
      });
    return { times: Promise.all(ends.map(wait)) };
  }, ends);
  await act();
  return clock.evaluate(({ times }) => times).finally(() => clock.dispose());
}
