import type { Detail, FileFacts, Outline, Scope } from "../parse/facts.js";
import type { Span } from "../parse/syntax-facts.js";
import type { Entity } from "./entity.js";
import type { SourceUnit } from "./input.js";
import type { FileKind, Place, SourceFile } from "./model.js";

/** One scope of one file, with what the graph has learned of it. */
export class Site {
  /** The class or module that a `class` or `module` body opens. */
  entity: Entity | undefined;
  hasRun = false;
  /** It is the body of some class, so `self` in it is not that of the scope around it. */
  hasOwnSelf: boolean;
  /** The nearest `class` or `module` body, this one included. Blocks do not change where constants are found. */
  readonly lexical: Site | undefined;

  constructor(
    readonly file: GraphFile,
    readonly scope: Scope,
    readonly parent: Site | undefined,
  ) {
    this.hasOwnSelf = scope.isFactory === true;
    this.lexical = scope.form === "class" || scope.form === "module" ? this : parent?.lexical;
  }
}

export class GraphFile implements SourceFile {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly isPartial: boolean;
  readonly gem: string | undefined;
  readonly outline: Outline;
  readonly sites: Site[] = [];
  /** What it defines, changes or mixes in. */
  readonly touched = new Set<Entity>();

  constructor(private readonly unit: SourceUnit) {
    this.path = unit.path;
    this.kind = unit.kind;
    this.isTest = unit.isTest;
    this.isExcluded = unit.isExcluded;
    this.gem = unit.gem;
    this.outline = unit.facts.outline;
    this.isPartial = this.outline.misread !== undefined;
    for (const scope of this.outline.scopes) this.sites.push(new Site(this, scope, this.sites[scope.parent]));
  }

  get text(): string {
    return this.unit.text;
  }

  includes(word: string): boolean {
    const { bytes } = this.unit;
    // ASCII is spelled alike in every encoding but UTF-16, which is full of zeros.
    if (bytes && /^[ -~]+$/.test(word) && !bytes.includes(word) && !bytes.subarray(0, 64).includes(0)) return false;
    return this.text.includes(word);
  }

  get members(): FileFacts["members"] {
    return this.unit.facts.members;
  }

  get detail(): Detail {
    return this.unit.facts.detail;
  }

  at({ start, end }: Span): Place {
    return { file: this, start, end };
  }
}
