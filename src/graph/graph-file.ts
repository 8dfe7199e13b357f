import type { Expression } from "../facts/expression.js";
import type { Detail, FileFacts, Outline, Scope } from "../facts/facts.js";
import type { SourceUnit } from "../facts/source-unit.js";
import type { MethodBody, Span } from "../facts/syntax-facts.js";
import { bodiesOf } from "../facts/walker.js";
import type { Declaration, FileKind, Place, SourceFile } from "./model.js";

/** One scope of one file. */
export class Site {
  /** The nearest `class` or `module` body, this one included. Blocks do not change where constants are found. */
  readonly lexical: Site | undefined;

  constructor(
    readonly file: GraphFile,
    readonly index: number,
    readonly scope: Scope,
    readonly parent: Site | undefined,
  ) {
    this.lexical = scope.form === "class" || scope.form === "module" ? this : parent?.lexical;
  }
}

export class GraphFile implements SourceFile {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly gem: string | undefined;
  /** What has been read of it. A snapshot stays right while that stays the same, so loading never goes through `unit`. */
  readonly outline: Outline;
  readonly runsRead = new Map<number, readonly Expression[]>();
  isReadClosely = false;
  private allBodies: (MethodBody | null)[] | undefined;
  private knownSites: Site[] | undefined;
  private knownTouched: Set<Declaration> | undefined;

  constructor(readonly unit: SourceUnit) {
    this.path = unit.path;
    this.kind = unit.kind;
    this.isTest = unit.isTest;
    this.isExcluded = unit.isExcluded;
    this.gem = unit.gem;
    this.outline = unit.facts.outline;
  }

  get absolutePath(): string | undefined {
    return this.unit.absolutePath;
  }

  get mentions(): FileFacts["mentions"] {
    return this.unit.facts.mentions;
  }

  get isPartial(): boolean {
    return this.outline.misread !== undefined;
  }

  /** One for each of the outline's scopes. */
  get sites(): readonly Site[] {
    if (this.knownSites) return this.knownSites;
    const sites: Site[] = [];
    for (const scope of this.outline.scopes) sites.push(new Site(this, sites.length, scope, sites[scope.parent]));
    this.knownSites = sites;
    return sites;
  }

  /** What it defines, changes or mixes in. */
  get touched(): Set<Declaration> {
    this.knownTouched ??= new Set();
    return this.knownTouched;
  }

  get text(): string {
    this.isReadClosely = true;
    return this.unit.text;
  }

  includes(word: string): boolean {
    this.isReadClosely = true;
    const { bytes } = this.unit;
    // ASCII is spelled alike in every encoding but UTF-16, which is full of zeros.
    if (bytes && /^[ -~]+$/.test(word) && !bytes.includes(word) && !bytes.subarray(0, 64).includes(0)) return false;
    return this.text.includes(word);
  }

  membersIn(run: number): readonly Expression[] {
    if (!this.runsRead.has(run)) this.runsRead.set(run, this.unit.facts.members.at(run) ?? []);
    return this.runsRead.get(run) as readonly Expression[];
  }

  get detail(): Detail {
    this.isReadClosely = true;
    return this.unit.facts.detail;
  }

  bodyAt(index: number): MethodBody | undefined {
    const kept = this.detail.bodies.at(index);
    if (kept !== null) return kept;
    this.allBodies ??= bodiesOf(this.unit.facts.tree, this.text);
    return this.allBodies[index] ?? undefined;
  }

  at({ start, end }: Span): Place {
    return { file: this, start, end };
  }
}
