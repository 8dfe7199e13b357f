import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { addClass, edit, MIXLINT } from "./workspace.mjs";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const remove = (path) => rmSync(path, { recursive: true, force: true });

const mixlint = (...args) => [...MIXLINT, "--root", ".", ...args];
// A hook passes no flag. The copy's config, Gemfile or git work tree tells the root.
const hook = ({ editedFile }) => [...MIXLINT, editedFile];
const rubocop = ({ scratch }, files, flags = []) => [
  ...["rubocop", "--config", beside("rubocop.yml"), "--cache-root", join(scratch, "rubocop"), "--format", "json"],
  ...[...flags, "--", ...files],
];

/**
 * `command` and `before` are given the workspace. `before` is not timed. `warm` rows run once unmeasured
 * right before each measured run. `statuses` are the exit codes of a run that did its work.
 */
export const ROWS = {
  floor: {
    label: "floor",
    statuses: [0],
    command: ({ fileList }) => [process.execPath, beside("floor.mjs"), fileList],
  },
  cold: { label: "mixlint, no cache", command: () => mixlint("--no-cache") },
  first: {
    label: "mixlint, filling the cache",
    before: ({ project }) => remove(join(project, ".mixlint-cache")),
    command: () => mixlint(),
  },
  warm: {
    label: "mixlint, warm, one edited file",
    warm: true,
    before: ({ project, editedFile }) => edit(join(project, editedFile)),
    command: hook,
  },
  rebuild: {
    label: "mixlint, warm, a class added to one file",
    warm: true,
    before: ({ project, editedFile }) => addClass(join(project, editedFile)),
    command: hook,
  },
  rubocop: {
    label: "RuboCop, no cache",
    tool: "rubocop",
    // Its parallel workers need the cache, and `--cache-root` turns them off unless they are asked for.
    before: ({ scratch }) => remove(join(scratch, "rubocop")),
    command: (workspace) => rubocop(workspace, workspace.files, ["--parallel"]),
  },
  "rubocop-file": {
    label: "RuboCop, one edited file",
    tool: "rubocop",
    warm: true,
    before: ({ project, editedFile }) => edit(join(project, editedFile)),
    command: (workspace) => rubocop(workspace, [workspace.editedFile]),
  },
  reek: {
    label: "Reek",
    tool: "reek",
    statuses: [0, 2],
    command: ({ files }) => ["reek", "--config", beside("reek.yml"), "--format", "json", "--", ...files],
  },
  "ast-grep": {
    label: "ast-grep",
    tool: "ast-grep",
    command: ({ files }) => ["ast-grep", "scan", "--rule", beside("ast-grep.yml"), "--json=compact", "--", ...files],
  },
  copies: { label: "mixlint, no cache, ten copies", folder: "copies", command: () => mixlint("--no-cache") },
};
