/** Where the bundle's gems are, as the Ruby wrapper learned it from Bundler. */
import type { Machine } from "./gem-homes.js";

export interface Bundle {
  /** Folders that hold gems under their usual names. */
  readonly folders: readonly string[];
  /** The folder of each other gem, such as one from git, by `name-version`. */
  readonly gems: Readonly<Record<string, string | undefined>>;
}

export function bundleOn({ env }: Machine): Bundle {
  try {
    const { folders, gems } = JSON.parse(env.MIXLINT_BUNDLE ?? "{}") as Partial<Bundle>;
    return { folders: [...(folders ?? [])], gems: { ...gems } };
  } catch {
    // The usual places are searched all the same.
    return { folders: [], gems: {} };
  }
}
