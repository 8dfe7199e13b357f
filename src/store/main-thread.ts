import { createContext, Script } from "node:vm";
import type { Job, JobResult } from "./job.js";
import { loadParser, runJob } from "./job-runner.js";
import { hardLimitMs, type Limits, limitFailure } from "./limits.js";

/** A script's timeout stops any code that it calls, WebAssembly included. It is used for nothing else. */
const callWork = new Script("work()");
const context = createContext({});

/** A parse that was cut short leaves this thread's one WebAssembly heap in an unknown state. */
let isSpoiled = false;

/** For work too small to repay a worker. Gives nothing where the job has to go to a worker after all. */
export async function runOnMainThread(job: Job, limits: Limits): Promise<JobResult | undefined> {
  if (job.kind === "ruby") await loadParser();
  if (isSpoiled) return undefined;
  context.work = (): JobResult => runJob(job, limits);
  try {
    return callWork.runInContext(context, { timeout: hardLimitMs(limits) }) as JobResult;
  } catch (error) {
    isSpoiled = true;
    const isTimeout = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    return isTimeout ? { failure: limitFailure("parseSeconds", limits) } : undefined;
  } finally {
    context.work = undefined;
  }
}
