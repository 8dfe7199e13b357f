/** What the map's file holds. Classes, files and stops refer to one another by index, which keeps it small. */

export type Side = "instance" | "singleton";

/** An index into `files`, and a line. */
export type Spot = readonly [file: number, line: number];

export interface MapData {
  readonly project: string;
  readonly fileCount: number;
  readonly files: readonly string[];
  readonly modules: readonly MapModule[];
  readonly stops: readonly Stop[];
  readonly findings: readonly MapFinding[];
  readonly patches: readonly MapPatch[];
}

/** One stop of a lookup line, and the next one, or -1. Lines that end alike share their stops. */
export type Stop = readonly [module: number, side: Side, next: number];

/** A class or module. */
export interface MapModule {
  readonly name: string;
  readonly kind: "class" | "module" | "unknown";
  /** A gem's name, `Ruby`, `unknown`, or absent for the project's own. */
  readonly owner?: string;
  /** It lies in the mapped paths. The others are there because a line goes through them. */
  readonly isMapped?: true;
  readonly isTest?: true;
  readonly isAnonymous?: true;
  /** Its line may have stops that we cannot see. */
  readonly isPartial?: true;
  /** How many of its methods are known. */
  readonly known: "all" | "some" | "none";
  readonly definedAt: readonly Spot[];
  readonly parent?: number;
  /** The first stop on each side. */
  readonly lines: Readonly<Record<Side, number>>;
  readonly mixins: readonly MapMixin[];
  readonly methods: Readonly<Record<Side, readonly MapMethod[]>>;
  /** For a module: the methods that it calls and lacks, and the instance variables that it uses. */
  readonly needs?: readonly string[];
  readonly variables?: readonly string[];
}

export type MapMixin = readonly [module: number, kind: "include" | "prepend" | "extend", side: Side, at: Spot];

/** `after` is the role of the next definition along the line. An `undef` is a method that is `undefined`. */
export type MapMethod = readonly [
  name: string,
  visibility: "public" | "protected" | "private" | "undefined",
  after: "super" | "maybe" | "hidden",
  at?: Spot,
];

export interface MapFinding {
  readonly rule: string;
  readonly severity: "info" | "warning" | "error";
  readonly symbol: string;
  readonly message: string;
  readonly path: string;
  readonly line: number;
  readonly suggestion: { readonly summary: string; readonly code: string; readonly caveat?: string };
}

export interface MapPatch {
  readonly symbol: string;
  readonly by: string;
  readonly owner: string;
  readonly how: string;
  readonly effect: string;
  readonly status: string;
  readonly place: string;
  readonly original?: string;
  readonly diff?: string;
}
