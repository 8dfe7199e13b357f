// Speaks the worker's protocol, and does what each job's text says. Any other text is echoed.
import { workerData } from "node:worker_threads";

const { port, counters } = workerData;
let jobsBegun = 0;

function run({ bytes }) {
  Atomics.store(counters, 0, ++jobsBegun);
  const text = Buffer.from(bytes).toString();
  if (text === "throw") throw new Error("out of memory");
  if (text === "exit") process.exit(3);
  while (text === "hang");
  Atomics.store(counters, 0, 0);
  return { outline: bytes, detail: bytes };
}

port.on("message", (jobs) => port.postMessage(jobs.map(run)));
