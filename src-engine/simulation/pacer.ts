const MILLISECONDS_BETWEEN_BREATHS = 30;

/** Kernels on the CPU never wait, so a long run must make way for messages and signals by itself. */
export class Pacer {
  private last = performance.now();

  async breathe(): Promise<void> {
    if (performance.now() - this.last < MILLISECONDS_BETWEEN_BREATHS) return;
    // A message comes round at once, where a timer would be held back.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => {
      port1.addEventListener('message', resolve);
      port1.start();
      port2.postMessage(undefined);
    });
    port1.close();
    this.last = performance.now();
  }
}
