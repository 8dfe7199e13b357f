export interface GraphOptions {
  /** Gems in the lockfile that are not part of the project. */
  readonly lockedGems?: readonly string[];
  /** Namespaces that the config declares to be the project's own. */
  readonly ownedNamespaces?: readonly string[];
}
