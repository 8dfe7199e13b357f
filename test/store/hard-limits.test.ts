import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { DEFAULT_LIMITS } from "../../src/project/config/limits.js";
import { runJob } from "../../src/store/job-runner.js";
import { WorkerPool } from "../../src/store/worker-pool.js";
import { scratch } from "../support/scratch.js";
import { load, plain, rubyClass } from "./project.js";

vi.mock("../../src/store/job-runner.js", { spy: true });

function poolOf(script, size) {
  const pool = new WorkerPool(
    { ...DEFAULT_LIMITS, parseSeconds: 0.1 },
    fileURLToPath(new URL(script, import.meta.url)),
  );
  onTestFinished(() => pool.stop());
  pool.grow(size);
  return (texts) => Promise.all(pool.run(texts.map((text) => ({ kind: "ruby", bytes: Buffer.from(text) }))));
}

test.each([1, 2])("with %i workers, a job that hangs or kills its worker loses no other", async (size) => {
  const texts = Array.from({ length: 400 }, (_, n) => "x".repeat(1 + (n % 7)));
  Object.assign(texts, { 3: "hang", 150: "throw", 151: "exit", 399: "throw" });
  const results = await poolOf("unruly-worker.mjs", size)(texts);

  const failures = {
    hang: expect.stringContaining("longer to parse than the limit of 0.1 s"),
    throw: expect.stringContaining("(out of memory)"),
    exit: expect.stringContaining("ended with code 3"),
  };
  expect(results.map(({ failure, outline }) => failure?.message ?? Buffer.from(outline).toString())).toEqual(
    texts.map((text) => failures[text] ?? text),
  );
});

test("a worker that cannot start fails the run, and blames no file", async () => {
  await expect(poolOf("no-such-worker.mjs", 2)(["a", "b"])).rejects.toThrow("no-such-worker");
});

test("a file that hangs the main thread is stopped, and workers take over", async () => {
  const root = scratch({ "hang.rb": "Slugger.new", "good.rb": rubyClass("A") });
  const expected = plain(await load(root, ["good.rb"], { cache: false }));
  vi.mocked(runJob).mockClear();
  vi.mocked(runJob).mockImplementation(() => {
    for (;;);
  });

  const [hang, good] = await load(root, ["hang.rb", "good.rb"], { limits: { parseSeconds: 2 } });
  expect(hang.failure.message).toContain("limits.parseSeconds");
  expect(hang.facts.mentions).toContain("Slugger");
  expect(plain([good])).toEqual(expected);
  expect(runJob).toHaveBeenCalledTimes(1);
});
