const HIDDEN_SLOWDOWN = 4;

/**
 * Runs a check again and again, never two at once, and returns a way to run it now. Polling holds no connection open,
 * of which a browser allows only six for all tabs together.
 */
export function poll(check: () => Promise<void>, millis: number): () => void {
  let timer = 0;
  let running = false;
  let wanted = false;
  const run = (): void => {
    wanted = running;
    if (!running) {
      running = true;
      clearTimeout(timer);
      void check().finally(() => {
        running = false;
        timer = setTimeout(run, wanted ? 0 : millis * (document.hidden ? HIDDEN_SLOWDOWN : 1));
      });
    }
  };
  run();
  return run;
}
