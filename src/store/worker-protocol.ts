import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packageFile } from "../base/package-files.js";
import type { Limits } from "../project/config/limits.js";
import type { Job, JobResult } from "./job.js";

/** A worker answers each `Job[]` on its port with a `JobResult[]`. */
export interface WorkerSetup {
  readonly limits: Limits;
  readonly port: MessagePort;
  /** Shared memory, so that it can be read while the worker hangs, and after it has died. */
  readonly counters: Int32Array;
}

/** The counters: the job in hand, counted from 1 over the worker's life (0 between jobs), and the batches answered. */
export const CURRENT_JOB = 0;
export const ANSWERED = 1;

export interface StartedWorker {
  readonly thread: Worker;
  readonly port: MessagePort;
  readonly counters: Int32Array;
}

export function startWorker(limits: Limits, script: string = packageFile("dist", "worker.js")): StartedWorker {
  const { port1, port2 } = new MessageChannel();
  const counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  const workerData: WorkerSetup = { limits, port: port2, counters };
  // The host's flags, such as --input-type or a loader, are not meant for our script.
  const thread = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
  return { thread, port: port1, counters };
}

export function sendJobs(port: MessagePort, jobs: readonly Job[]): void {
  // Copied first: posting a view would clone the whole buffer behind it.
  const copies = jobs.map(({ kind, bytes }) => ({ kind, bytes: new Uint8Array(bytes) }));
  port.postMessage(
    copies,
    copies.map(({ bytes }) => bytes.buffer),
  );
}

export function sendResults(port: MessagePort, results: readonly JobResult[]): void {
  port.postMessage(
    results,
    results.flatMap((result) => ("failure" in result ? [] : [result.bytes.buffer])),
  );
}
