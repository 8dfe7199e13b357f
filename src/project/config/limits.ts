export interface Limits {
  /** In bytes. */
  readonly fileSize: number;
  readonly depth: number;
  readonly parseSeconds: number;
}

export const DEFAULT_LIMITS: Limits = { fileSize: 8_000_000, depth: 1000, parseSeconds: 15 };

/** A file that is not parsed is still searched for class names, up to this size in bytes. */
export const SCAN_SIZE = 32_000_000;

/** The message is a cause, to be shown after the file's name. */
export interface Failure {
  readonly kind: "unreadable" | "limit";
  readonly message: string;
}

export function limitFailure(limit: keyof Limits, limits: Limits): Failure {
  const cause = {
    fileSize: `it is larger than the limit of ${limits.fileSize} bytes`,
    depth: `it nests deeper than the limit of ${limits.depth} levels`,
    parseSeconds: `it takes longer to parse than the limit of ${limits.parseSeconds} s`,
  }[limit];
  return { kind: "limit", message: `${cause}: raise limits.${limit} in .mixlint.yml, or add the file to ignore` };
}

export function crashFailure(error: unknown): Failure {
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: "unreadable", message: `the parser failed on it (${cause}): add the file to ignore in .mixlint.yml` };
}

/** When a parse is stopped from outside. The grace lets a parser that watches the clock give up unharmed. */
export function hardLimitMs({ parseSeconds }: Limits): number {
  return Math.min(Math.ceil(parseSeconds * 1000) + 1000, 2 ** 31 - 1);
}
