import { receiveMessageOnPort } from "node:worker_threads";
import { crashFailure, type Failure, hardLimitMs, type Limits, limitFailure } from "../project/config/limits.js";
import type { Job, JobResult } from "./job.js";
import { CURRENT_JOB, type StartedWorker, sendJobs, startWorker } from "./worker-protocol.js";

const BATCH_BYTES = 128_000;
const BATCH_JOBS = 64;
/** One in hand and one waiting, so that a worker never idles while the main thread is busy. */
const BATCHES_AHEAD = 2;
const WATCH_INTERVAL_MS = 200;

interface Task extends Job {
  resolve(result: JobResult): void;
  reject(error: unknown): void;
}

interface Member extends StartedWorker {
  /** Sent and not yet answered, oldest first. */
  readonly batches: Task[][];
  jobsAnswered: number;
  watchedJob: number;
  watchedMs: number;
}

/** Runs jobs in worker threads. A job that hangs or kills its worker fails alone: the rest go to another. */
export class WorkerPool {
  readonly #limits: Limits;
  readonly #script: string | undefined;
  readonly #members = new Set<Member>();
  /** Taken from the end. */
  #queue: Task[] = [];
  #size = 0;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(limits: Limits, script?: string) {
    this.#limits = limits;
    this.#script = script;
  }

  /** Starts workers until there are `size`. They take a while to be ready, so ask early. */
  grow(size: number): void {
    this.#size = Math.max(this.#size, size);
    while (this.#members.size < this.#size) this.#enlist();
  }

  run(jobs: readonly Job[]): Promise<JobResult>[] {
    const results = jobs.map(
      ({ kind, bytes }) =>
        new Promise<JobResult>((resolve, reject) => this.#queue.push({ kind, bytes, resolve, reject })),
    );
    // Big files go first, so that no worker is left alone with one at the end.
    this.#queue.sort((a, b) => a.bytes.length - b.bytes.length);
    this.#dispatch();
    return results;
  }

  /** Jobs that are not done are rejected with `reason`. */
  stop(reason: unknown): void {
    const tasks = this.#queue.splice(0).concat(...[...this.#members].flatMap(({ batches }) => batches));
    for (const member of this.#members) this.#dismiss(member);
    for (const task of tasks) task.reject(reason);
    this.#watchWhileBusy();
  }

  /** Frees the workers' memory. New ones start if there are more jobs. */
  release(): void {
    for (const member of this.#members) if (member.batches.length === 0) this.#dismiss(member);
    this.#size = 0;
  }

  #enlist(): void {
    const started = startWorker(this.#limits, this.#script);
    const member: Member = { ...started, batches: [], jobsAnswered: 0, watchedJob: 0, watchedMs: 0 };
    member.port.on("message", (results: JobResult[]) => {
      this.#receive(member, results);
      this.#dispatch();
    });
    member.thread.on("error", (error) => this.#lose(member, error));
    member.thread.on("exit", (code) => this.#lose(member, new Error(`its thread ended with code ${code}`)));
    member.port.unref();
    member.thread.unref();
    this.#members.add(member);
  }

  #dismiss(member: Member): void {
    this.#members.delete(member);
    member.port.close();
    void member.thread.terminate();
  }

  #dispatch(): void {
    if (this.#queue.length > 0) this.grow(1);
    for (let ahead = 0; ahead < BATCHES_AHEAD; ahead++) {
      for (const member of this.#members) {
        if (member.batches.length > ahead || this.#queue.length === 0) continue;
        const batch = this.#takeBatch();
        member.batches.push(batch);
        sendJobs(member.port, batch);
      }
    }
    this.#watchWhileBusy();
  }

  #takeBatch(): Task[] {
    const batch: Task[] = [];
    for (let size = 0; size < BATCH_BYTES && batch.length < BATCH_JOBS; ) {
      const task = this.#queue.pop();
      if (!task) break;
      batch.push(task);
      size += task.bytes.length;
    }
    return batch;
  }

  #receive(member: Member, results: readonly JobResult[]): void {
    const batch = member.batches.shift();
    member.jobsAnswered += results.length;
    for (const [index, result] of results.entries()) batch?.[index]?.resolve(result);
  }

  #lose(member: Member, error: unknown): void {
    if (!this.#members.has(member)) return;
    const job = Atomics.load(member.counters, CURRENT_JOB);
    // With no file to blame, another worker would only die in the same way.
    if (job === 0) this.stop(error);
    else this.#replace(member, job, crashFailure(error));
  }

  #replace(member: Member, job: number, failure: Failure): void {
    for (let late = receiveMessageOnPort(member.port); late; late = receiveMessageOnPort(member.port)) {
      this.#receive(member, late.message as JobResult[]);
    }
    this.#dismiss(member);
    for (const [index, task] of member.batches.flat().entries()) {
      if (member.jobsAnswered + index + 1 === job) task.resolve({ failure });
      else this.#queue.push(task);
    }
    this.#dispatch();
  }

  /** The workers never keep the process alive. This timer does, for as long as they have work. */
  #watchWhileBusy(): void {
    if ([...this.#members].some(({ batches }) => batches.length > 0)) {
      this.#watchdog ??= setInterval(() => this.#replaceHungWorkers(), WATCH_INTERVAL_MS);
    } else {
      clearInterval(this.#watchdog);
      this.#watchdog = undefined;
    }
  }

  /** It counts ticks and reads no clock, so that time spent suspended is not held against a file. */
  #replaceHungWorkers(): void {
    for (const member of [...this.#members]) {
      const job = Atomics.load(member.counters, CURRENT_JOB);
      member.watchedMs = job !== 0 && job === member.watchedJob ? member.watchedMs + WATCH_INTERVAL_MS : 0;
      member.watchedJob = job;
      if (member.watchedMs >= hardLimitMs(this.#limits)) {
        this.#replace(member, job, limitFailure("parseSeconds", this.#limits));
      }
    }
  }
}
