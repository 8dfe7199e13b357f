/** Asks a fresh Ruby about one library at a time, so that nothing one library adds is taken for another's. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { startRuby } from "../cruby.mjs";

const REFLECT = readFileSync(new URL("reflect.rb", import.meta.url), "utf8");

const LIST_FEATURES = `
  own = $LOAD_PATH.grep_v(%r{vendor_ruby|site_ruby|\\A/bundle/})
  (own + Dir[File.expand_path("../gems/*/gems/*/lib", own.first)])
    .flat_map { |dir| Dir.glob("{,{cgi,digest,io,net,random,rexml,rinda,yaml}/}*.{rb,so,bundle}", base: dir) }
    .map { |file| file.sub(/\\.\\w+\\z/, "") }.join(" ")`;

/** Tools that projects lock as gems, scripts that act when loaded, and parts that are not required alone. */
const LEFT_OUT = [
  /^(debug|irb|minitest|power_assert|prism|racc|rake|rbs|rdoc|repl_type_completor|test-unit|typeprof)$/,
  /^(bundled_gems|continuation|mkmf|resolv-replace|un)$/,
  // Its generated classes alone would double the file that every run reads.
  /^rss$/,
  /^rexml\/(?!document$)/,
];

const reflection = (feature) => `(${REFLECT}).call(${feature ? JSON.stringify(feature) : "nil"})`;

async function inWasm(code) {
  const ruby = await startRuby();
  return ruby.evaluate(`begin; ${code}; rescue ScriptError, StandardError; ""; end`);
}

function inNative(code) {
  const run = spawnSync("ruby", ["--disable-gems", "--disable-rubyopt", "-e", `print(begin; ${code}; end)`], {
    encoding: "utf8",
    maxBuffer: 2 ** 26,
    env: { PATH: process.env.PATH, LANG: "C.UTF-8" },
  });
  if (run.error) throw new Error(`A native ruby must be on the PATH: ${run.error.message}`);
  return run.status === 0 ? run.stdout : "";
}

export async function rubyVersions() {
  return { wasm: await inWasm("RUBY_VERSION"), native: inNative("RUBY_VERSION") };
}

export async function coreSnapshots() {
  return { wasm: JSON.parse(await inWasm(reflection())), native: JSON.parse(inNative(reflection())) };
}

export async function listFeatures() {
  const all = `${await inWasm(LIST_FEATURES)} ${inNative(LIST_FEATURES)}`.split(" ");
  return [...new Set(all)].filter((feature) => !LEFT_OUT.some((pattern) => pattern.test(feature))).sort();
}

/** From WebAssembly, the newer Ruby, wherever the library loads there. Undefined if it loads in neither. */
export async function librarySnapshot(feature) {
  const wasm = await inWasm(reflection(feature));
  const text = wasm || inNative(reflection(feature));
  return text ? { feature, isNative: !wasm, ...JSON.parse(text) } : undefined;
}
