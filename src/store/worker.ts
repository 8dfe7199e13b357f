import { on } from "node:events";
import { workerData } from "node:worker_threads";
import type { Job, JobResult } from "./job.js";
import { loadParser, runJob } from "./job-runner.js";
import { ANSWERED, CURRENT_JOB, sendResults, type WorkerSetup } from "./worker-protocol.js";

const { limits, port, counters } = workerData as WorkerSetup;
let jobsBegun = 0;

function runWatched(job: Job): JobResult {
  Atomics.store(counters, CURRENT_JOB, ++jobsBegun);
  const result = runJob(job, limits);
  Atomics.store(counters, CURRENT_JOB, 0);
  return result;
}

for await (const [jobs] of on(port, "message") as AsyncIterable<[Job[]]>) {
  if (jobs.some(({ kind }) => kind === "ruby")) await loadParser();
  sendResults(port, jobs.map(runWatched));
  Atomics.add(counters, ANSWERED, 1);
  Atomics.notify(counters, ANSWERED);
}
