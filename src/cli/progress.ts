/** One line on a terminal, once a run has taken long enough for the user to wonder. */
import { isTerminal } from "./terminal.js";

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\u001b[K";

type OnProgress = (done: number, total: number) => void;

export async function withProgress<Result>(work: (onProgress?: OnProgress) => Promise<Result>): Promise<Result> {
  if (!isTerminal(process.stderr)) return work();
  const line = new ProgressLine();
  try {
    return await work((done, total) => line.update(done, total));
  } finally {
    line.stop();
  }
}

class ProgressLine {
  #done = 0;
  #total = 0;
  #drawnAt: number | undefined;
  readonly #timer = setInterval(() => this.#draw(), REDRAW_MS).unref();

  update(done: number, total: number): void {
    this.#done = done;
    this.#total = total;
    if (done === total || performance.now() - (this.#drawnAt ?? 0) >= REDRAW_MS) this.#draw();
  }

  stop(): void {
    clearInterval(this.#timer);
    process.off("SIGINT", this.#interrupt);
    if (this.#drawnAt !== undefined) process.stderr.write(ERASE_LINE);
  }

  #draw(): void {
    if (performance.now() < DELAY_MS) return;
    this.#drawnAt = performance.now();
    const isReading = this.#done < this.#total;
    // A listener runs only between turns of the event loop, and rules take no turns. With none,
    // Ctrl-C ends the process at once, which is safe at any point.
    if (!isReading) process.off("SIGINT", this.#interrupt);
    else if (!process.listeners("SIGINT").includes(this.#interrupt)) process.on("SIGINT", this.#interrupt);
    const activity = isReading ? `reading ${this.#done} of ${this.#total} files` : "checking";
    process.stderr.write(`${ERASE_LINE}mixlint: ${this.#total === 0 ? "finding files" : activity}`);
  }

  /** Dying by the signal, rather than exiting, tells a calling shell to stop its loop too. */
  readonly #interrupt = (): void => {
    this.stop();
    process.kill(process.pid, "SIGINT");
  };
}
