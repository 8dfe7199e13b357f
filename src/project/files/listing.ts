/** What lies below one folder and is not ignored by git. Paths are from that folder, with `/`. */
export interface Listing {
  readonly files: string[];
  readonly links: string[];
  /** Submodules and other repositories, each with ignore rules of its own. They are not looked into. */
  readonly repositories: string[];
  /** Tracked, but left out of a sparse checkout. */
  readonly absent: string[];
  readonly unreadableFolders: { path: string; cause: string }[];
}

export function emptyListing(): Listing {
  return { files: [], links: [], repositories: [], absent: [], unreadableFolders: [] };
}
