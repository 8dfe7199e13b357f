// Times mixlint, the floor and its peers side by side. docs/performance.md gives the method.
import fs from "node:fs";
import os from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { formatEditor, measureEditor } from "./editor.mjs";
import { measureMap } from "./map.mjs";
import { firstLine, measure, probe } from "./measure.mjs";
import { ROWS } from "./rows.mjs";
import { formatTable } from "./table.mjs";
import { addToGit, copyProject, makeCopies, rubyFilesIn, typicalFile } from "./workspace.mjs";

const USAGE = `Usage: npm run bench -- FOLDER… [--runs N] [--rows a,b] [--copies] [--edits N] [--map] [--edit FILE]

  --runs N     how often each row runs (5)
  --rows a,b   which rows: ${Object.keys(ROWS).join(", ")} (all but reek and copies)
  --copies     add the row for ten copies of the first project, each in a namespace of its own
  --edits N    also time this many edits in the language server, on the first project
  --map        also measure the first project's map, in a browser
  --edit FILE  the file to edit, as a path within the first project (one of median size)`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: "string", default: "5" },
      rows: { type: "string" },
      copies: { type: "boolean" },
      edits: { type: "string" },
      map: { type: "boolean" },
      edit: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return undefined;
  if (positionals.length === 0) throw new Error(`name a folder\n\n${USAGE}`);
  // npm runs scripts in the package's folder, and says where the user stood.
  const folders = positionals.map((name) => resolve(process.env.INIT_CWD ?? ".", name));
  for (const folder of folders) {
    if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder`);
  }
  for (const flag of ["runs", "edits"]) {
    if (!/^[1-9]\d*$/.test(values[flag] ?? "1")) throw new Error(`--${flag} takes a whole number from 1 up`);
  }

  const names = new Set(values.rows?.split(",") ?? Object.keys(ROWS).filter((name) => !ROWS[name].isOptional));
  if (values.copies) names.add("copies");
  const unknown = [...names].find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined)
    throw new Error(`there is no row "${unknown}": choose from ${Object.keys(ROWS).join(", ")}`);
  const [first, ...others] = folders;
  const runs = Number(values.runs);
  return [
    {
      folder: first,
      runs,
      names: [...names],
      editedFile: values.edit,
      edits: Number(values.edits ?? 0),
      map: values.map,
    },
    ...others.map((folder) => ({ folder, runs, names: [...names].filter((name) => name !== "copies") })),
  ];
}

function prepareWorkspace(scratch, { folder, names, editedFile }) {
  const project = join(scratch, "project");
  if (fs.realpathSync(scratch).startsWith(join(fs.realpathSync(folder), "/"))) {
    throw new Error(`${folder} holds the temporary folder: name the project's own folder`);
  }
  copyProject(folder, project);
  addToGit(project);
  const files = rubyFilesIn(project);
  if (files.length === 0) throw new Error(`${folder} has no Ruby files`);
  if (editedFile && !files.includes(editedFile)) throw new Error(`${editedFile} is not a Ruby file in ${folder}`);
  const fileList = join(scratch, "files.json");
  fs.writeFileSync(fileList, JSON.stringify(files));
  const copies = join(scratch, "copies");
  if (names.includes("copies")) makeCopies(project, files, 10, copies);
  return { scratch, project, copies, files, fileList, editedFile: editedFile ?? typicalFile(project, files) };
}

function startResult({ label, tool }) {
  const { version, failure } = tool ? probe(tool) : {};
  return { label: version ? label.replace(/,|$/, ` ${version}$&`) : label, failure, samples: [] };
}

async function sample(row, workspace, signal) {
  const options = { cwd: workspace[row.folder ?? "project"], usageFile: join(workspace.scratch, "usage"), signal };
  if (row.warm) await measure(row.warm(workspace), options);
  row.before?.(workspace);
  return measure(row.command(workspace), options).finally(() => row.after?.(workspace));
}

/** The rows take turns, so that a slow spell of the machine falls on all of them alike. */
async function runRows(workspace, { names, runs }, signal) {
  const results = new Map(names.map((name) => [name, startResult(ROWS[name])]));
  for (let run = 1; run <= runs; run++) {
    for (const [name, result] of results) {
      const row = ROWS[name];
      if (result.failure || (row.isSlow && run > 1)) continue;
      const { status, stderr, ...figures } = await sample(row, workspace, signal);
      if ((row.statuses ?? [0, 1]).includes(status) && !row.complaint?.test(stderr)) result.samples.push(figures);
      else result.failure = `failed with exit code ${status}: ${firstLine(stderr)}`;
      console.error(`${run}/${runs} ${result.label}: ${result.failure ?? `${figures.seconds.toFixed(2)} s`}`);
    }
  }
  return results;
}

async function benchmark(options, signal) {
  const scratch = fs.mkdtempSync(join(os.tmpdir(), "mixlint-bench-"));
  try {
    const workspace = prepareWorkspace(scratch, options);
    const results = await runRows(workspace, options, signal);
    console.log(`${workspace.files.length} Ruby files, ${options.runs} runs a row, edits in ${workspace.editedFile}.`);
    console.log(`\n${formatTable(results)}`);
    if (options.map) console.log(`- ${await measureMap(workspace)}`);
    if (options.edits) console.log(formatEditor(await measureEditor(workspace, options.edits, signal)));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function main(signal) {
  const projects = readArguments();
  if (!projects) return console.log(USAGE);
  for (const options of projects) {
    await benchmark(options, signal);
    console.log();
  }
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}, Node ${process.version}.`);
}

const interrupt = new AbortController();
process.once("SIGINT", () => interrupt.abort());
try {
  await main(interrupt.signal);
} catch (error) {
  if (!interrupt.signal.aborted) console.error(`bench: ${error.message}`);
  process.exitCode = interrupt.signal.aborted ? 130 : 2;
}
