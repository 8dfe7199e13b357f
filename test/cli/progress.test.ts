import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { withProgress } from "../../src/cli/progress.js";

const ERASE = "\r\u001b[K";
let written: string[];

beforeEach(() => {
  written = [];
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
  const stderr = { isTTY: true, write: (text) => written.push(text) };
  vi.spyOn(process, "stderr", "get").mockReturnValue(stderr);
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const runFor = (milliseconds, then = () => {}) =>
  withProgress(async (onProgress) => {
    onProgress?.(1, 2);
    vi.advanceTimersByTime(milliseconds);
    then();
  });

test("a quick run shows nothing", async () => {
  await runFor(900);
  expect(written).toEqual([]);
});

test("a run past a second shows one line, and erases it", async () => {
  await runFor(1000);
  expect(written).toEqual([`${ERASE}mixlint: reading 1 of 2 files`, ERASE]);
});

test("a log gets no line", async () => {
  process.stderr.isTTY = false;
  await runFor(5000);
  expect(written).toEqual([]);
});

test("Ctrl-C erases the line, and then takes its course", async () => {
  const kill = vi.spyOn(process, "kill").mockReturnValue(true);
  const others = process.listeners("SIGINT");
  await runFor(1000, () => {
    process.listeners("SIGINT").at(-1)("SIGINT");
    expect(written.at(-1)).toBe(ERASE);
    expect(process.listeners("SIGINT")).toEqual(others);
  });
  expect(kill).toHaveBeenCalledWith(process.pid, "SIGINT");
});
