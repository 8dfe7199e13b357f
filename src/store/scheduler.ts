import { setImmediate } from "node:timers/promises";
import type { Limits } from "../project/config/limits.js";
import type { Job, JobResult } from "./job.js";
import { loadParserHere, runOnMainThread } from "./main-thread.js";
import { WorkerPool } from "./worker-pool.js";

/** Each worker has to load and warm up a parser of its own, which this much Ruby repays. */
const BYTES_PER_WORKER = 400_000;
/** Searching text for names costs about this share of parsing it. */
const TEXT_COST = 0.1;
/** After this many, the graph will need the memory more than the next few jobs need warm workers. */
const MANY_JOBS = 2000;

/** Decides where jobs run: on the main thread when they are few, and otherwise in as many workers as they repay. */
export class Scheduler {
  readonly #limits: Limits;
  readonly #maxWorkers: number;
  readonly #signal: AbortSignal | undefined;
  readonly #pool: WorkerPool;
  #expectedCost = 0;

  constructor(limits: Limits, maxWorkers: number, signal?: AbortSignal) {
    this.#limits = limits;
    this.#maxWorkers = maxWorkers;
    this.#signal = signal;
    this.#pool = new WorkerPool(limits);
    signal?.addEventListener("abort", this.#stop);
  }

  /** Announces a job for the next `run`, so that workers start up while the other files are still being read. */
  expect({ kind, bytes }: Job): void {
    this.#expectedCost += bytes.length * (kind === "ruby" ? 1 : TEXT_COST);
    if (this.#expectedCost < BYTES_PER_WORKER) return;
    this.#pool.grow(Math.min(this.#maxWorkers, Math.floor(this.#expectedCost / BYTES_PER_WORKER)));
  }

  /** A failure to load shows when a job needs the parser. */
  prepareMainThread(): void {
    loadParserHere().catch(() => {});
  }

  async run<Work extends Job>(jobs: readonly Work[], onResult: (job: Work, result: JobResult) => void): Promise<void> {
    const isSmall = this.#expectedCost < BYTES_PER_WORKER;
    this.#expectedCost = 0;
    const left = isSmall ? await this.#runHere(jobs, onResult) : jobs;
    this.#signal?.throwIfAborted();
    await Promise.all(this.#pool.run(left).map(async (result, index) => onResult(left[index] as Work, await result)));
    if (left.length > MANY_JOBS) this.#pool.release();
  }

  close(): void {
    this.#signal?.removeEventListener("abort", this.#stop);
    this.#stop();
  }

  /** Gives the jobs that it could not run. */
  async #runHere<Work extends Job>(
    jobs: readonly Work[],
    onResult: (job: Work, result: JobResult) => void,
  ): Promise<Work[]> {
    if (jobs.length === 0) return [];
    const left: Work[] = [];
    for (const job of jobs) {
      const result = await runOnMainThread(job, this.#limits);
      if (result) onResult(job, result);
      else left.push(job);
      // Signal handlers and timers run only between turns of the event loop.
      await setImmediate();
      this.#signal?.throwIfAborted();
    }
    return left;
  }

  readonly #stop = (): void => this.#pool.stop(this.#signal?.reason ?? new Error("the fact store is closed"));
}
