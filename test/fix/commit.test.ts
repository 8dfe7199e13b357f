import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterEach, describe, expect, test, vi } from "vitest";
import { commitChanges } from "../../src/fix/commit.js";
import { readFiles } from "../store/project.js";
import { scratch } from "../support/scratch.js";

const FILES = { "a.rb": "a\n", "b.rb": "b\n", "lib/c.rb": "c\n" };

const changesIn = (root) =>
  Object.entries(FILES).map(([path, text]) => ({
    path,
    absolutePath: join(root, path),
    before: Buffer.from(text),
    after: Buffer.from(text.toUpperCase()),
  }));

afterEach(() => vi.restoreAllMocks());

function failOn(method, shouldFail) {
  const real = fs[method];
  let calls = 0;
  vi.spyOn(fs, method).mockImplementation((...args) => {
    if (shouldFail(++calls)) throw Object.assign(new Error("no space"), { code: "ENOSPC" });
    return real(...args);
  });
}

describe.each(["with", "without"])("%s hard links", (links) => {
  const steps = ["writeFileSync", "fsyncSync", "renameSync"].flatMap((method) => [1, 2, 3].map((n) => [method, n]));

  test.each(steps)("a failure of %s on call %i leaves the project as it was", async (method, call) => {
    const root = scratch(FILES);
    fs.chmodSync(join(root, "a.rb"), 0o755);
    failOn("linkSync", () => links === "without");
    failOn(method, (count) => count === call);

    await expect(commitChanges(changesIn(root))).rejects.toThrow(/^nothing was fixed.*\.rb.*the disk is full/);
    expect(readFiles(root)).toEqual(FILES);
    expect(fs.statSync(join(root, "a.rb")).mode & 0o777).toBe(0o755);
  });
});

test("says where the old text is, if even putting it back fails", async () => {
  const root = scratch(FILES);
  failOn("renameSync", (count) => count > 1);
  const { message } = await commitChanges(changesIn(root)).catch((error) => error);
  expect(message).toContain("a.rb was not put back");
  expect(fs.readFileSync(message.split(" is in ")[1], "utf8")).toBe("a\n");
});

test("writes nothing over a file that has changed", async () => {
  const root = scratch({ ...FILES, "lib/c.rb": "mine\n" });
  await expect(commitChanges(changesIn(root))).rejects.toThrow("lib/c.rb cannot be written: it changed");
  expect(readFiles(root)).toEqual({ ...FILES, "lib/c.rb": "mine\n" });
});

describe("a signal in the middle of writing leaves the project as it was", () => {
  /** Commits in a process that signals itself on the second call of `method`. */
  function interrupt({ method, signal, handler }) {
    const root = scratch(FILES);
    const program = `
      import fs from "node:fs";
      import { commitChanges } from "../../src/fix/commit.js";
      const real = fs.${method};
      let calls = 0;
      fs.${method} = (...args) => {
        if (++calls === 2) process.kill(process.pid, "${signal}");
        return real(...args);
      };
      ${handler ? `process.once("${signal}", ${handler});` : ""}
      const revive = (key, value) => (value.type === "Buffer" ? Buffer.from(value.data) : value);
      await commitChanges(JSON.parse(process.argv[1], revive)).catch((error) => console.log(error.name));`;
    const stdin = { contents: program, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
    const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", platform: "node", write: false }).outputFiles;
    const args = ["--input-type=module", "--eval", text, JSON.stringify(changesIn(root))];
    const run = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect(readFiles(root)).toEqual(FILES);
    return run;
  }

  test.each([
    ["writeFileSync", "SIGINT"],
    ["renameSync", "SIGINT"],
    ["renameSync", "SIGTERM"],
  ])("and then ends the process (%s, %s)", (method, signal) => {
    expect(interrupt({ method, signal }).signal).toBe(signal);
  });

  test("when the program handles the signal", () => {
    const run = interrupt({ method: "renameSync", signal: "SIGINT", handler: "() => {}" });
    expect(run).toMatchObject({ status: 0, stdout: "AbortError\n" });
  });

  test("when the program's handler exits at once", () => {
    expect(interrupt({ method: "renameSync", signal: "SIGINT", handler: "() => process.exit(130)" }).status).toBe(130);
  });
});
