import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";

const hasGnuTime = /GNU/i.test(spawnSync("time", ["--version"], { encoding: "utf8" }).stdout ?? "");

/** Runs a command to its end, and discards its report. CPU time and peak memory need GNU time. */
export async function measure(command, { cwd, usageFile, signal }) {
  const [program, ...args] = hasGnuTime ? ["time", "-q", "-f", "%U %S %M", "-o", usageFile, ...command] : command;
  const start = performance.now();
  const child = spawn(program, args, { cwd, signal, stdio: ["ignore", "ignore", "pipe"] });
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const [status] = await once(child, "close");
  const seconds = (performance.now() - start) / 1000;
  if (!hasGnuTime) return { status, stderr, seconds };
  const [user, system, kilobytes] = readFileSync(usageFile, "utf8").split(" ").map(Number);
  return { status, stderr, seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

/** `{ version }`, or `{ failure }` for a tool that is missing or does not start. */
export function probe(tool) {
  const { error, status, stdout, stderr } = spawnSync(tool, ["--version"], { encoding: "utf8" });
  if (error?.code === "ENOENT") return { failure: "not installed" };
  if (status !== 0) return { failure: `does not start: ${firstLine(error?.message ?? stderr)}` };
  return { version: /\d+(\.\d+)+/.exec(stdout)?.[0] ?? firstLine(stdout) };
}

export function firstLine(text) {
  return text.trim().split("\n", 1)[0];
}
