/** Where gems get installed. A gem home holds `gems/`, `specifications/` and Bundler's `bundler/gems/`. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { readTextFile } from "../files/read-text.js";
import { expand } from "./folders.js";

export interface Machine {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly home: string;
  /** What `/usr` and `/opt` lie in. */
  readonly systemRoot: string;
}

const UNDER_RUBY_PREFIX = "lib/ruby/gems/*";

const UNDER_SYSTEM_ROOT = [
  "usr/local/bundle", // Docker's ruby image
  "var/lib/gems/*", // Debian
  "usr/share/rubygems-integration/*",
  "usr/lib/x86_64-linux-gnu/rubygems-integration/*",
  "usr/lib/aarch64-linux-gnu/rubygems-integration/*",
  "usr/local/share/gems", // Fedora
  "usr/share/gems",
  "usr/lib64/ruby/gems/*",
  "Library/Ruby/Gems/*", // macOS
  "usr/local/rvm/gems/*",
];

const SYSTEM_RUBY_PREFIXES = [
  "usr/local",
  "usr",
  "opt/homebrew",
  "opt/homebrew/opt/ruby*",
  "usr/local/opt/ruby*",
  "home/linuxbrew/.linuxbrew",
  "opt/rubies/*",
  "opt/hostedtoolcache/Ruby/*/*",
  "Ruby*", // RubyInstaller
];

export function thisMachine(): Machine {
  return { env: process.env, home: homedir(), systemRoot: resolve("/") };
}

/** The most specific first. It is lazy, so a search that ends early never looks at the rest. */
export function* gemHomes(root: string, gemPaths: readonly string[], machine: Machine): Generator<string> {
  const { env, home, systemRoot } = machine;
  const bundlePaths = [...gemPaths, ...configuredBundlePaths(root, machine), "vendor/bundle", ".bundle"];
  for (const path of bundlePaths.map((each) => resolve(root, each))) {
    yield path;
    for (const engine of ["ruby", "jruby", "truffleruby"]) yield* expand(path, `${engine}/*`);
  }
  yield* [env.GEM_HOME, ...(env.GEM_PATH?.split(delimiter) ?? [])].flatMap((path) =>
    path ? [resolve(root, path)] : [],
  );

  const data = env.XDG_DATA_HOME ?? join(home, ".local/share");
  yield* expand(home, ".gem/*/*");
  yield* expand(data, "gem/*/*");
  yield* expand(env.rvm_path ?? join(home, ".rvm"), "gems/*");
  const managed = [
    join(env.RBENV_ROOT ?? join(home, ".rbenv"), "versions"),
    join(env.ASDF_DATA_DIR ?? join(home, ".asdf"), "installs/ruby"),
    join(env.MISE_DATA_DIR ?? join(data, "mise"), "installs/ruby"),
    join(data, "rv/rubies"),
    join(home, ".rubies"),
    join(home, ".frum/versions"),
  ];
  for (const versions of managed) yield* expand(versions, `*/${UNDER_RUBY_PREFIX}`);
  for (const bin of env.PATH?.split(delimiter) ?? []) {
    if (existsSync(join(bin, "ruby"))) yield* expand(dirname(bin), UNDER_RUBY_PREFIX);
  }
  for (const pattern of UNDER_SYSTEM_ROOT) yield* expand(systemRoot, pattern);
  for (const prefix of SYSTEM_RUBY_PREFIXES) yield* expand(systemRoot, `${prefix}/${UNDER_RUBY_PREFIX}`);
}

/** In Bundler's order: the application's config, the environment, the user's config. */
function configuredBundlePaths(root: string, { env, home }: Machine): string[] {
  const local = join(resolve(root, env.BUNDLE_APP_CONFIG ?? ".bundle"), "config");
  const global = env.BUNDLE_USER_CONFIG ?? join(env.BUNDLE_USER_HOME ?? join(home, ".bundle"), "config");
  return [bundlePathIn(local), env.BUNDLE_PATH, bundlePathIn(global)].flatMap((path) =>
    path ? [path.replace(/^~(?=$|[\\/])/, () => home)] : [],
  );
}

function bundlePathIn(config: string): string | undefined {
  if (!existsSync(config)) return undefined;
  try {
    return /^BUNDLE_PATH:[ \t]*(["']?)(.+?)\1[ \t]*$/m.exec(readTextFile(config, config))?.[2];
  } catch {
    // It is Bundler's file. At worst its gems are named as missing.
    return undefined;
  }
}
