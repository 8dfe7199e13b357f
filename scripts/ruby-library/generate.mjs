/**
 * Writes data/ruby-library.json: `npm run generate:library`. It needs a native `ruby` for what WebAssembly
 * lacks, such as sockets, and a larger JavaScript stack than Node's default for Bundler's nested requires.
 */
import { writeFileSync } from "node:fs";
import { coreSnapshots, librarySnapshot, listFeatures, rubyVersions } from "./snapshots.mjs";

const SIDES = ["instance", "singleton"];
const VISIBILITIES = ["public", "protected", "private"];

const words = (names) => [...new Set(names)].sort().join(" ");
const isEmpty = (object) => Object.keys(object).length === 0;

/** Joins method tables into the stored shape, less the methods in `without`. */
function packMethods(tables, without) {
  const packed = {};
  for (const side of SIDES) {
    const seen = new Set(Object.values(without?.[side] ?? {}).flat());
    for (const visibility of VISIBILITIES) {
      const names = tables.flatMap((table) => table[side][visibility]).filter((name) => !seen.has(name));
      for (const name of names) seen.add(name);
      if (names.length > 0) packed[side] = { ...packed[side], [visibility]: words(names) };
    }
  }
  return packed;
}

/** One module from every sighting of it. The shortest line is the one that no other library has added to. */
function packModule(origin, sightings) {
  const plainest = sightings.reduce((a, b) => (b.line.length < a.line.length ? b : a));
  return {
    kind: plainest.kind,
    origin,
    superclass: plainest.superclass ?? undefined,
    line: plainest.line,
    extends: plainest.extends,
    constants: words(sightings.flatMap((sighting) => sighting.constants)),
    methods: packMethods(sightings.map((sighting) => sighting.methods)),
  };
}

/** The native Ruby may be older and hold what has since been removed, so it only fills gaps. */
function sightingsByName(snapshots) {
  const [wasm, native] = [new Map(), new Map()];
  for (const snapshot of snapshots) {
    const table = snapshot.isNative ? native : wasm;
    for (const [name, sighting] of Object.entries(snapshot.modules))
      table.set(name, [...(table.get(name) ?? []), sighting]);
  }
  return new Map([...native, ...wasm]);
}

function buildLibrary(core, libraries) {
  const [modules, aliases, features] = [{}, {}, {}];
  const noteAliases = (prefix, constants) => {
    for (const [constant, target] of Object.entries(constants)) {
      if (target && prefix + constant !== target) aliases[prefix + constant] = target;
    }
  };
  const origins = { stdlib: libraries, core: [core.wasm, { ...core.native, isNative: true }] };
  for (const [origin, snapshots] of Object.entries(origins)) {
    for (const [name, sightings] of sightingsByName(snapshots)) {
      modules[name] = packModule(origin, sightings);
      for (const { nested } of sightings) noteAliases(name === "Object" ? "" : `${name}::`, nested);
    }
  }
  for (const { feature, isNative, topLevel, coreMethods } of libraries) {
    noteAliases("", topLevel);
    features[feature] = Object.keys(topLevel).sort();
    for (const [name, table] of Object.entries(coreMethods)) {
      const added = packMethods([table], (isNative ? core.native : core.wasm).modules[name]?.methods);
      if (!isEmpty(added)) modules[name].addedBy = { ...modules[name].addedBy, [feature]: added };
    }
  }
  // Bundler's Rake helper, for one, includes modules of a gem that is left out.
  for (const module of Object.values(modules)) {
    for (const key of ["line", "extends"]) module[key] = module[key].filter((name) => modules[name]);
  }
  // WebAssembly has fewer error numbers, and names the missing ones after one placeholder class.
  for (const name of Object.keys(aliases)) if (modules[name] || !modules[aliases[name]]) delete aliases[name];
  return { modules, aliases, features };
}

/** One sorted entry a line, so that a new Ruby gives a readable diff. */
function format(sections) {
  const entries = (table) =>
    Object.keys(table)
      .sort()
      .map((key) => `${JSON.stringify(key)}:${JSON.stringify(table[key])}`);
  const parts = Object.entries(sections).map(([key, table]) => `"${key}":{\n${entries(table).join(",\n")}\n}`);
  return `{\n${parts.join(",\n")}\n}\n`;
}

const libraries = [];
for (const feature of await listFeatures()) {
  const snapshot = await librarySnapshot(feature);
  if (snapshot) libraries.push(snapshot);
  console.error(`${feature}: ${snapshot ? (snapshot.isNative ? "native" : "wasm") : "does not load"}`);
}
const library = { ruby: await rubyVersions(), ...buildLibrary(await coreSnapshots(), libraries) };
writeFileSync(new URL("../../data/ruby-library.json", import.meta.url), format(library));
