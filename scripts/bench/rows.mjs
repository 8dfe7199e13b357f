import { rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { addClass, addFile, edit, MIXLINT, removeCache } from "./workspace.mjs";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const remove = (path) => rmSync(path, { recursive: true, force: true });

const mixlint = (...args) => [...MIXLINT, "--root", ".", ...args];
// A hook passes no flag. The copy's config, Gemfile or git work tree tells the root.
const hook = ({ editedFile }) => [...MIXLINT, editedFile];
const addedFile = ({ editedFile }) => join(dirname(editedFile), "bench_addition.rb");
const pluginConfig = ({ scratch }) => join(scratch, "plugin.yml");
const PLUGINS = `plugins: [${JSON.stringify(beside("../../examples/plugin/no-fat-concern.mjs"))}]\n`;
const rubocop = ({ scratch }, files, flags = []) => [
  ...["rubocop", "--config", beside("rubocop.yml"), "--cache-root", join(scratch, "rubocop"), "--format", "json"],
  ...[...flags, "--", ...files],
];

/**
 * `command`, `before` and `after` are given the workspace, and only the command is timed. `warm` is a command that runs
 * unmeasured, ahead of `before`. A run did its work if its exit code is among the
 * `statuses`, and it made no `complaint`. An `isOptional` row runs
 * only when it is named, and an `isSlow` one only once.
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
    before: ({ project }) => removeCache(project),
    command: () => mixlint(),
  },
  warm: {
    label: "mixlint, hook, a comment added",
    warm: hook,
    before: ({ project, editedFile }) => edit(join(project, editedFile)),
    command: hook,
  },
  rebuild: {
    label: "mixlint, hook, a class added",
    warm: hook,
    before: ({ project, editedFile }) => addClass(join(project, editedFile)),
    command: hook,
  },
  "new-file": {
    label: "mixlint, hook, a file added",
    warm: hook,
    before: (workspace) => addFile(join(workspace.project, addedFile(workspace))),
    command: (workspace) => [...MIXLINT, addedFile(workspace)],
    after: (workspace) => remove(join(workspace.project, addedFile(workspace))),
  },
  plugin: {
    label: "mixlint, hook, a class added, with a plugin",
    warm: (workspace) => {
      writeFileSync(pluginConfig(workspace), PLUGINS);
      return ROWS.plugin.command(workspace);
    },
    before: ({ project, editedFile }) => addClass(join(project, editedFile)),
    command: (workspace) => mixlint("--config", pluginConfig(workspace), workspace.editedFile),
  },
  rubocop: {
    label: "RuboCop, project index, no cache",
    tool: "rubocop",
    complaint: /rubydex|UseProjectIndex/i,
    // Its parallel workers need the cache, and `--cache-root` turns them off unless they are asked for.
    before: ({ scratch }) => remove(join(scratch, "rubocop")),
    command: (workspace) => rubocop(workspace, workspace.files, ["--parallel"]),
  },
  "rubocop-file": {
    label: "RuboCop, project index, one edited file",
    tool: "rubocop",
    complaint: /rubydex|UseProjectIndex/i,
    warm: (workspace) => rubocop(workspace, [workspace.editedFile]),
    before: ({ project, editedFile }) => edit(join(project, editedFile)),
    command: (workspace) => rubocop(workspace, [workspace.editedFile]),
  },
  reek: {
    label: "Reek",
    tool: "reek",
    isOptional: true,
    isSlow: true,
    statuses: [0, 2],
    command: ({ files }) => ["reek", "--config", beside("reek.yml"), "--format", "json", "--", ...files],
  },
  "ast-grep": {
    label: "ast-grep",
    tool: "ast-grep",
    command: ({ files }) => ["ast-grep", "scan", "--rule", beside("ast-grep.yml"), "--json=compact", "--", ...files],
  },
  copies: {
    label: "mixlint, no cache, ten copies",
    folder: "copies",
    isOptional: true,
    isSlow: true,
    command: () => mixlint("--no-cache"),
  },
};
