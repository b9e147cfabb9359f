/** Keeps launches and transfers in the order in which they were asked for, although some must first be compiled. */
export class Queue {
  private last: Promise<unknown> | undefined;

  /** Whether nothing is waiting for its turn. */
  get isIdle(): boolean {
    return this.last === undefined;
  }

  /** Calls `act` once all before it have been called and `ready` has settled: at once, if that is so already. */
  issue<T>(act: () => T | Promise<T>, ready?: Promise<unknown>): Promise<T> {
    const attempt = async (): Promise<T> => act();
    if (!this.last && !ready) return attempt();
    const turn = Promise.allSettled([this.last, ready]).then(() => {
      if (this.last === turn) this.last = undefined;
      return { outcome: attempt() };
    });
    this.last = turn;
    return turn.then(({ outcome }) => outcome);
  }
}
