export interface GraphOptions {
  /** Gems in the lockfile that are not part of the project. */
  readonly lockedGems?: readonly string[];
  /** The locked version of each. */
  readonly gemVersions?: Readonly<Record<string, string>>;
  /** Installed gems with an extension in C or the like, which we do not read. */
  readonly nativeGems?: readonly string[];
  readonly unreadGemDefining?: (methodName: string, classNames?: readonly string[]) => string | undefined;
  /** Those whose source was found. */
  readonly installedGems?: readonly string[];
  readonly lacksGems?: () => boolean;
  /** The project's. Without it, core is that of the newest Ruby. */
  readonly rubyVersion?: string;
  /** Namespaces that the config declares to be the project's own. */
  readonly ownedNamespaces?: readonly string[];
}
