export interface Row {
  readonly measure: string;
  readonly figure: string;
  /** Absent for a figure that is only reported. */
  readonly target?: { readonly text: string; readonly met: boolean };
}

type Format = (value: number) => string;

export const whole: Format = (value) => Math.round(value).toLocaleString('en');
export const times: Format = (value) => `${value.toFixed(2)}x`;
export const percent: Format = (value) => `${(100 * value).toFixed(1)}%`;

export function atLeast(measure: string, value: number, least: number, format: Format = times): Row {
  return {
    measure,
    figure: format(value),
    target: { text: `at least ${format(least)}`, met: value >= least },
  };
}

export function atMost(measure: string, value: number, most: number, format: Format = times): Row {
  return { measure, figure: format(value), target: { text: `at most ${format(most)}`, met: value <= most } };
}

/** In Markdown. */
export function formatTable(rows: readonly Row[]): string {
  const head = ['Measure', 'Result', 'Target', ''];
  const body = rows.map(({ measure, figure, target }) =>
    target ? [measure, figure, target.text, target.met ? 'met' : 'MISSED'] : [measure, figure, '', ''],
  );
  const widths = head.map((_, column) =>
    Math.max(3, ...[head, ...body].map((cells) => cells[column].length)),
  );
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];
