import { setFlagsFromString } from "node:v8";
import { type Context, createContext, Script } from "node:vm";
import { hardLimitMs, type Limits, limitFailure } from "../project/config/limits.js";
import type { Job, JobResult } from "./job.js";
import { loadParser, runJob } from "./job-runner.js";

const USUAL_TIERING_BUDGET = 1_800_000;
const LATE_TIERING_BUDGET = 2_000_000_000;

/** A script's timeout stops any code that it calls, WebAssembly included. It is used for nothing else. */
const callWork = new Script("work()");
let context: Context | undefined;

/** A parse that was cut short leaves this thread's one WebAssembly heap in an unknown state. */
let isSpoiled = false;
let loading: Promise<void> | undefined;

/**
 * V8 optimises the grammar after one small file, which takes longer than the rest of a warm run, and Node
 * waits for it before it exits. The budget is read when a module is instantiated, so it is raised only for that.
 */
async function loadParserForSmallWork(): Promise<void> {
  setFlagsFromString(`--wasm-tiering-budget=${LATE_TIERING_BUDGET}`);
  try {
    await loadParser();
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${USUAL_TIERING_BUDGET}`);
  }
}

export function loadParserHere(): Promise<void> {
  loading ??= loadParserForSmallWork();
  return loading;
}

/** For work too small to repay a worker. Gives nothing where the job has to go to a worker after all. */
export async function runOnMainThread(job: Job, limits: Limits): Promise<JobResult | undefined> {
  if (job.kind === "ruby") await loadParserHere();
  if (isSpoiled) return undefined;
  context ??= createContext({});
  context.work = (): JobResult => runJob(job, limits);
  try {
    const result = callWork.runInContext(context, { timeout: hardLimitMs(limits) }) as JobResult;
    // A worker has a larger stack. It has the last word, so that the outcome does not depend on the thread.
    return "failure" in result && result.failure.message === limitFailure("depth", limits).message ? undefined : result;
  } catch (error) {
    isSpoiled = true;
    const isTimeout = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    return isTimeout ? { failure: limitFailure("parseSeconds", limits) } : undefined;
  } finally {
    context.work = undefined;
  }
}
