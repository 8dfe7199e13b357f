import { receiveMessageOnPort } from "node:worker_threads";
import { hardLimitMs, type Limits, limitFailure } from "../project/config/limits.js";
import type { Job, JobResult } from "./job.js";
import { ANSWERED, type StartedWorker, sendJobs, startWorker } from "./worker-protocol.js";

const START_UP_MS = 10_000;
const IDLE_MS = 1000;

/** Runs a job for a caller that cannot await, as a getter cannot: tree-sitter only loads asynchronously. */
export class BlockingWorker {
  readonly #limits: Limits;
  #worker: StartedWorker | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  run(job: Job): JobResult {
    this.#worker ??= this.#start();
    const { port, counters } = this.#worker;
    const answered = Atomics.load(counters, ANSWERED);
    sendJobs(port, [job]);
    Atomics.wait(counters, ANSWERED, answered, hardLimitMs(this.#limits) + START_UP_MS);
    const [result] = (receiveMessageOnPort(port)?.message ?? []) as JobResult[];
    if (!result) {
      this.#stop();
      return { failure: limitFailure("parseSeconds", this.#limits) };
    }
    // The answer is posted before it is counted, and the next wait must start from the new count.
    Atomics.wait(counters, ANSWERED, answered);
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS).unref();
    return result;
  }

  #start(): StartedWorker {
    const worker = startWorker(this.#limits);
    worker.thread.on("error", () => this.#stop()).unref();
    return worker;
  }

  #stop(): void {
    void this.#worker?.thread.terminate();
    this.#worker = undefined;
  }
}
