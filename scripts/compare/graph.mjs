/**
 * Compares the graph of installed gems with Ruby's reflection. Build first.
 *
 *   npm run compare:graph -- [--verbose] GEM[:FEATURE,…]…
 *
 * The features are what to require. They default to the files directly in the gem's lib/.
 */
import { parseArgs } from "node:util";
import { askMixlint, askRuby, share } from "./both-sides.mjs";

const { values, positionals } = parseArgs({ options: { verbose: { type: "boolean" } }, allowPositionals: true });

function explain(name, ruby, ours) {
  if (!values.verbose) return;
  if (!ours) return console.error(`${name}: not in the graph`);
  const [missing, extra] = [ruby.filter((each) => !ours.includes(each)), ours.filter((each) => !ruby.includes(each))];
  const parts = [...missing.map((each) => `-${each}`), ...extra.map((each) => `+${each}`)];
  console.error(
    `${name}: ${parts.length > 0 ? parts.join(" ") : `order\n  ruby: ${ruby.join(" ")}\n  ours: ${ours.join(" ")}`}`,
  );
}

function compare(gem, features) {
  const { project, modules, everyones } = askRuby("reflect_gem.rb", gem, ...features);
  const graph = new Map(askMixlint(project, "graph").declarations.map((each) => [each.name, each]));
  const own = new Set(modules.map(({ name }) => name));
  const heirs = modules.filter(({ name, ancestors }) => ancestors.some((each) => each !== name && own.has(each)));
  const agreeing = (label, counts) =>
    heirs.filter(({ name, ancestors }) => {
      const [ruby, ours] = [ancestors.filter(counts), graph.get(name)?.ancestors.filter(counts)];
      if (ruby.join() === ours?.join()) return true;
      explain(`[${label}] ${name}`, ruby, ours);
      return false;
    }).length;

  const methods = modules.flatMap(({ name, methods }) => {
    const ours = graph.get(name)?.methods.map((each) => `${each.side} ${each.visibility} ${each.name}`) ?? [];
    const missing = methods.filter((method) => !ours.includes(method));
    if (missing.length > 0) explain(`[methods] ${name}`, missing, []);
    return methods.map((method) => !missing.includes(method));
  });
  return [
    `${project.name} ${project.version}`,
    share(
      agreeing("own", (name) => own.has(name)),
      heirs.length,
    ),
    share(
      agreeing("all", (name) => !everyones.includes(name)),
      heirs.length,
    ),
    share(methods.filter(Boolean).length, methods.length),
  ];
}

if (positionals.length === 0) {
  console.error("usage: npm run compare:graph -- [--verbose] GEM[:FEATURE,…]…");
  process.exitCode = 2;
} else {
  console.log("| gem | own ancestors | all ancestors | methods |\n| --- | --- | --- | --- |");
}
for (const argument of positionals) {
  const [gem, features] = argument.split(":");
  try {
    console.log(`| ${compare(gem, features?.split(",") ?? []).join(" | ")} |`);
  } catch (error) {
    console.error(`${gem}: ${String(error.stderr ?? error.message).split("\n")[0]}`);
    process.exitCode = 1;
  }
}
