// Every tool runs on a copy, so that neither the edits nor any cache reach the user's folder.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const MIXLINT = [process.execPath, fileURLToPath(new URL("../../bin/mixlint.js", import.meta.url))];

const NOT_COPIED = new Set([".git", "node_modules", ".mixlint-cache", ".rubocop"]);

export function copyProject(folder, target) {
  // Links become plain files, or an edit could follow one out of the copy. Linked folders are left out.
  fs.mkdirSync(target, { recursive: true });
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (NOT_COPIED.has(entry.name)) continue;
    const [from, to] = [join(folder, entry.name), join(target, entry.name)];
    if (entry.isDirectory()) copyProject(from, to);
    else if (isFile(from)) fs.writeFileSync(to, fs.readFileSync(from));
  }
}

function isFile(path) {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that mixlint lints. The floor and every peer are given the same. */
export function rubyFilesIn(project) {
  const args = [...MIXLINT.slice(1), "--root", ".", "--no-cache", "--format", "rubocop"];
  const { stdout, stderr } = spawnSync(MIXLINT[0], args, { cwd: project, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (!stdout) throw new Error(`mixlint gave no report: ${stderr.trim()}`);
  return JSON.parse(stdout).files.map(({ path }) => path);
}

/** A typical file to edit: the one of median size outside the tests. */
export function typicalFile(project, files) {
  const code = files.filter((path) => path.endsWith(".rb") && !/(^|\/)(test|spec)\//.test(path));
  const sized = (code.length > 0 ? code : files).map((path) => ({ path, size: fs.statSync(join(project, path)).size }));
  return sized.sort((a, b) => a.size - b.size)[sized.length >> 1].path;
}

let edits = 0;

/** Gives the file content that no cache has seen. */
export function edit(path) {
  fs.appendFileSync(path, `\n# edit ${++edits}\n`);
}

/** An edit that changes the graph. */
export function addClass(path) {
  fs.appendFileSync(path, `\nclass Edit${++edits}; end\n`);
}

export function addFile(path) {
  fs.writeFileSync(path, `class Addition${++edits}\n  include Comparable\nend\n`);
}

export function removeCache(project) {
  fs.rmSync(join(project, ".mixlint-cache"), { recursive: true, force: true });
}

/** A hook runs in a git work tree, where git lists the files. Without git, the copy stays a plain folder. */
export function addToGit(project) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")));
  for (const args of [["init"], ["add", "--all"]]) spawnSync("git", args, { cwd: project, env });
}

/** No two copies share a class, nor a file's content, which mixlint would read only once. */
export function makeCopies(project, files, count, target) {
  for (let number = 1; number <= count; number++) {
    const copy = join(target, `copy${number}`);
    copyProject(project, copy);
    for (const path of files) changeFile(join(copy, path), (text) => inModule(`Copy${number}`, text));
    for (const path of fs.readdirSync(copy, { recursive: true })) {
      if (!/^[^.].*\.(erb|haml|slim|ya?ml)$/.test(basename(path)) || !isFile(join(copy, path))) continue;
      changeFile(join(copy, path), (text) => text + "\n".repeat(number));
    }
  }
}

function changeFile(path, change) {
  fs.writeFileSync(path, change(fs.readFileSync(path, "latin1")), "latin1");
}

/** A byte-order mark, a shebang and magic comments stay first, and what follows `__END__` stays last. */
export function inModule(name, text) {
  const [head] = /^(\xef\xbb\xbf)?(#.*\r?\n)*/.exec(text);
  const end = /^__END__\r?$/m.exec(text)?.index ?? text.length;
  return `${head}module ${name}\n${text.slice(head.length, end)}\nend\n${text.slice(end)}`;
}
