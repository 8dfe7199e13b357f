import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Keeps Ctrl-C from ending the process in the middle of `work`. It takes effect where `work` awaits
 * its `checkpoint`, which then throws. A signal that nothing else handles is sent again at the end.
 */
export async function withInterruptionsDeferred<Result>(
  abortSignal: AbortSignal | undefined,
  work: (checkpoint: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  let received: NodeJS.Signals | undefined;
  let isHandledElsewhere = false;
  const note = (signal: NodeJS.Signals): void => {
    received = signal;
    isHandledElsewhere = process.listenerCount(signal) > 1;
  };
  const checkpoint = async (): Promise<void> => {
    // Signals arrive when the event loop polls, which it is sure to do between two immediates.
    await setImmediate();
    await setImmediate();
    abortSignal?.throwIfAborted();
    if (received) throw new DOMException(`stopped by ${received}`, "AbortError");
  };

  for (const signal of SIGNALS) process.prependListener(signal, note);
  try {
    return await work(checkpoint);
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
    if (received && !isHandledElsewhere) process.kill(process.pid, received);
  }
}
