/** The statements of a class's bodies, while some are taken out and others added. */

import { type Code, codeAt, commentsOf } from "../../analysis/code.js";
import { placeIn } from "../../analysis/places.js";
import { contains } from "../../base/span.js";
import type { Declaration, Definition, Method } from "../../graph/model.js";
import {
  CLASS_VISIBILITY_CALLS,
  CONSTRUCTORS,
  RBS_COMMENT,
  SORBET,
  TOOL_DIRECTIVE,
  VISIBILITY_CALLS,
} from "../../knowledge/modules.js";
import { Draft } from "../draft.js";
import { lineStart, marginOf, startsLine, textOf, withComments } from "../layout.js";
import { indent } from "../write.js";

export class Bodies {
  readonly draft = new Draft();
  private readonly removed = new Set<Code>();

  constructor(readonly klass: Declaration) {}

  /** Turns `class` into `module` in every definition, and drops what only a class can say. */
  changeKeyword(): void {
    for (const { form, place, superclass, whole } of this.klass.definitions) {
      const { file, start } = whole;
      if (file.gem) continue;
      if (form === "class") this.draft.replace({ file, start, end: start + "class".length }, "module");
      if (form === "class" && superclass) this.draft.replace({ file, start: place.end, end: superclass.end }, "");
    }
    for (const factory of this.klass.definitions.flatMap((definition) => factoryOf(definition) ?? [])) {
      // `Module.new` keeps the block, and with it the scope of the constants and locals inside.
      const { end } = factory.listSpan ?? factory.nameSpan ?? factory;
      this.draft.replace({ file: factory.file, start: factory.start, end }, "Module.new");
    }
    for (const symbol of this.symbols()) {
      const name = symbol.literalText ?? "";
      const isHidden = CONSTRUCTORS.has(name) && this.klass.ownMethod(name, "singleton")?.how !== "def";
      if (isHidden && isAboutClassMethods(symbol.parent)) this.removeSymbol(symbol);
    }
  }

  /** The `class` bodies and the `class << self` blocks in them. */
  all(): Code[] {
    const bodies = this.klass.definitions.flatMap((definition) => bodyOf(definition) ?? []);
    return bodies.flatMap((body) => [
      body,
      ...body.inside("singleton-class").filter(({ receiver }) => isSelf(receiver)),
    ]);
  }

  remaining(body: Code): Code[] {
    return body.statements.filter((statement) => !this.removed.has(statement));
  }

  /** The methods' names in calls such as `private :a, :b`. */
  symbols(): Code[] {
    const names = ({ name = "", kind, isSelfCall }: Code): boolean =>
      kind === "undef" ||
      (isSelfCall && (VISIBILITY_CALLS.has(name) || CLASS_VISIBILITY_CALLS.has(name) || name === "undef_method"));
    const calls = this.all().flatMap((body) => body.inside("call", "undef").filter(names));
    return calls.flatMap((call) => call.arguments.filter(({ literalText }) => literalText));
  }

  /** The call goes too if no name is left in it. */
  removeSymbol(symbol: Code): void {
    const call = symbol.parent;
    this.removed.add(symbol);
    if (call?.arguments.every((argument) => this.removed.has(argument))) this.remove(call);
    else this.draft.remove(symbol);
  }

  /** With its `sig`, and with a `class << self` that holds nothing else. */
  remove(statement: Code): void {
    const signature = sigAbove(statement);
    for (const code of signature ? [signature, statement] : [statement]) {
      this.removed.add(code);
      // Under a condition there is no line to take out.
      if (code.role === "statement") this.draft.remove(code);
      else this.draft.replace(code, "nil");
    }
    const block = statement.parent?.parent;
    if (block?.kind === "singleton-class" && this.remaining(block).every(isBareVisibility)) this.remove(block);
  }

  /** What was said above a method that goes is now said of the function that does its work. */
  moveComment(from: Code, to: Code | undefined): void {
    const [head, heir] = [sigAbove(from) ?? from, to && (sigAbove(to) ?? to)];
    const { file } = head;
    const above = { start: withComments(head).start, end: head.start };
    const lines = commentsOf(file)
      .filter((comment) => contains(above, comment))
      .map((comment) => textOf(placeIn(file, comment)).trimEnd())
      .filter((line) => !RBS_COMMENT.test(line));
    if (lines.some((line) => TOOL_DIRECTIVE.test(line))) this.draft.addAbove(head, lines.join("\n"));
    else if (heir && lines.length > 0 && startsLine(heir)) {
      const start = lineStart(heir.file, heir.start);
      this.draft.replace({ file: heir.file, start, end: start }, `${indent(lines.join("\n"), marginOf(heir))}\n`);
    }
  }
}

function isSelf(code: Code | undefined): boolean {
  return code?.kind === "self";
}

export function isAboutClassMethods(call: Code | undefined): boolean {
  const isInSingleton = call?.enclosing("singleton-class", "class", "module")?.kind === "singleton-class";
  return isInSingleton || CLASS_VISIBILITY_CALLS.has(call?.name ?? "");
}

export function isBareVisibility(code: Code): boolean {
  return code.isSelfCall && VISIBILITY_CALLS.has(code.name ?? "") && code.arguments.length === 0;
}

/** The `Class.new` that makes it. */
export function factoryOf({ form, whole }: Definition): Code | undefined {
  const code = form === "factory" ? codeAt(whole) : undefined;
  const call = code?.kind === "assign" ? code.child("value") : code;
  return call?.kind === "call" && call.receiver?.kind === "constant" ? call : undefined;
}

/** The `class`, `module`, `class << Name` or block whose statements are the definition's. */
export function bodyOf(definition: Definition): Code | undefined {
  if (definition.place.file.gem) return undefined;
  const code = factoryOf(definition) ?? codeAt(definition.whole);
  return code.isScope || code.kind === "block" ? code : code.child("block");
}

/** The statement that makes the method, with any `private` before it. */
export function statementOf({ statement }: Method): Code | undefined {
  let code = statement && codeAt(statement, "def", "call", "alias");
  while (code?.role === "argument" && code.parent?.isSelfCall) code = code.parent;
  return code;
}

function siblingOf(statement: Code, step: 1 | -1): Code | undefined {
  const siblings = statement.parent?.all("statement") ?? [];
  return statement.role === "statement" ? siblings[siblings.indexOf(statement) + step] : undefined;
}

/** The Sorbet `sig` that stands right before a statement. */
export function sigAbove(statement: Code | undefined): Code | undefined {
  const before = statement && siblingOf(statement, -1);
  return before?.isSelfCall && before.name === SORBET.signature ? before : undefined;
}

/** With their comments, and the blank lines between them. */
export function printStatements(draft: Draft, statements: readonly Code[]): string {
  const lines = statements.map((statement, index) => {
    const before = statements[index - 1];
    return (before && hasBlankLineBetween(before, statement) ? "\n" : "") + draft.print(withComments(statement));
  });
  return lines.join("\n");
}

export function hasBlankLineBetween(first: Code, second: Code): boolean {
  const gap = { file: first.file, start: withComments(first).end, end: withComments(second).start };
  return /\n[ \t]*\n/.test(textOf(gap));
}
