/** Ends the run by saying which shells it has covered, and why not the others. */
export default class ShellReport {
  outcomes = new Map();

  onTestEnd(test, { status, annotations }) {
    const reason = annotations.find(({ type }) => type === 'skip')?.description;
    const line = `${test.parent.project().name}: ${status}${reason ? ` (${reason})` : ''}`;
    this.outcomes.set(line, (this.outcomes.get(line) ?? 0) + 1);
  }

  onEnd() {
    for (const [line, count] of this.outcomes) console.log(`  ${count} in ${line}`);
  }
}
