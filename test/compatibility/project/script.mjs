// A team's script: it drives the command and the API, and prints what it relies on.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { formatReport, lint, loadGraph, testExamples, testRule, UserError } from "mixlint";
import noManager from "./lint/no-manager.mjs";

const bin = fileURLToPath(new URL("bin/mixlint.js", import.meta.resolve("mixlint/package.json")));
const mixlint = (args) => spawnSync(process.execPath, [bin, ...args.split(" "), "--no-cache"], { encoding: "utf8" });

const checked = mixlint("check --format json --jobs 1 --root . --config .mixlint.yml");
const { version, findings, problems, summary } = JSON.parse(checked.stdout);
console.log("exit", checked.status, "version", version, "problems", problems.length);
for (const { rule, severity, symbol, path, start, end, suggestion, fix, fingerprint } of findings) {
  console.log(`${path}:${start.line}:${start.column}-${end.column}`, severity, rule, symbol, fingerprint);
  console.log(" ", typeof suggestion.summary, typeof suggestion.code, rule === "static-class" ? fix.safety : "");
}
const counts = ["files", "findings", "fixable", "heldBack", "suppressed", "baselined"];
console.log(counts.map((name) => `${name} ${summary[name]}`).join(", "));

const [manager, helper] = findings;
console.log(manager.fix.safety, manager.fix.reason, JSON.stringify(manager.fix.edits));
console.log(helper.message, JSON.stringify(helper.related));

for (const args of [
  "lib/old.rb lib/commented.rb",
  "--only no-manager",
  "--fail-level error --except acme/no-helper",
  "--exit-zero --preset strict -f sarif",
  "--no-baseline --no-plugins lib/old.rb -f github",
  "--diff --unsafe-fixes",
  "--only absent",
  "why Tax",
  "lookup Order#total -f json",
  "graph -f mermaid --focus Order",
]) {
  console.log("exit", mixlint(args).status, "from", args);
}

const result = await lint({ paths: ["lib/new.rb"], only: ["no-manager"], cache: false, jobs: 1 });
console.log(
  result.findings.map(({ symbol }) => symbol),
  result.paths,
  result.sourceLine("lib/new.rb", 1),
);
console.log(JSON.parse(await formatReport("gitlab", result))[0].check_name);
const { graph } = await loadGraph({ cache: false, jobs: 1 });
console.log(
  graph
    .find("Order")
    .ancestors.map(({ name }) => name)
    .join(" "),
);
console.log(await lint({ preset: "lax" }).catch((error) => error instanceof UserError));
await testExamples(noManager);
await testRule(noManager, { code: "class JobManager; end\n#     ^^^^^^^^^^ no-manager", fixed: "class Jobs; end\n" });
