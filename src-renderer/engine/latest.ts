/**
 * Runs `task` soon after each call, but never twice at once: calls that come while it runs are
 * answered by one more run. A slow worker is then never sent a backlog.
 */
export function latestOnly(task: () => Promise<void>): () => void {
  let running = false;
  let again = false;

  function request(): void {
    again = running;
    if (running) return;
    running = true;
    void task().finally(() => {
      running = false;
      if (again) request();
    });
  }

  return request;
}
