/** A method as it reads once it is an instance method of a new module. */
import type { Method, Side, SourceFile } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { isDefinable, symbolLiteral } from "../ruby-names.js";
import { contains, excerpt, indent, type Replacement, textIn, textOf } from "../source-text.js";
import { isRemoval, isWritten, type WrittenMethod, wholeMethod } from "../written-method.js";
import type { AliasChain } from "./alias-chains.js";
import { superReplacements } from "./chain-super.js";
import { classVariableReplacements } from "./class-variables.js";

const DEFINE_METHOD_HEAD = /^[\s\S]*?define_(?:singleton_)?method["']?\s*[(,]?\s*(?::?"[^"]*"|[^\s,)]+)/;
const ALWAYS_PRIVATE = /^(?:initialize(?:_copy|_clone|_dup)?|respond_to_missing\?)$/;

/** At the left margin. */
export function movedMethod(method: WrittenMethod, edits: readonly Replacement[] = []): string {
  const { name, original } = method;
  // Unlike a method that raises, this leaves `respond_to?` false and `method_missing` in play.
  if (isRemoval(method)) return `${define(name, "*", "nil")}\nundef_method ${symbolLiteral(name)}`;
  if (method.how === "alias") return forwardingTo(method.aliasOf ?? name, name);
  if (method.how === "module_function") {
    return isWritten(original) ? movedMethod(original) : define(name, "...", "super");
  }
  if (method.how === "attr") return `attr_${attributeKind(method)} :${name.replace(/=$/, "")}`;
  return excerpt(wholeMethod(method), [
    ...headReplacements(method, name),
    ...classVariableReplacements(method),
    ...edits,
  ]);
}

/** The reader and the writer of one call move together. */
function attributeKind({ name, statement }: WrittenMethod): string {
  if (/^attr_accessor\b/.test(textOf(statement))) return "accessor";
  return name.endsWith("=") ? "writer" : "reader";
}

/** A `define_method` call that stays where it is, and so keeps a name that it computes. */
export function methodInPlace(method: WrittenMethod): string {
  const code = excerpt(wholeMethod(method));
  const head = /^[\s\S]*?\bdefine_(?:singleton_)?method(?=[( ])/.exec(code)?.[0];
  if (!head || /^[^\n]*send_*[( ]/.test(head)) return movedMethod(method);
  return `define_method${code.slice(head.length)}`;
}

/** The chain's new body, under the chained name and calling `super`. */
export function movedWrapper(chain: AliasChain, edits: readonly Replacement[] = []): string {
  const { wrapper } = chain;
  if (!wrapper) {
    const body = `# The body of ${chain.savedAs.replace("_without_", "_with_")}, with super for ${chain.savedAs}.`;
    return define(chain.name, "...", isDefinable(chain.name) ? `${body}\n  super` : "super");
  }
  const variables = classVariableReplacements(wrapper);
  const calls = wrapperReplacements(chain, wrapper).map((call) => withInner(call, variables, wrapper.statement.file));
  return excerpt(wholeMethod(wrapper), [...calls, ...variables, ...edits]);
}

/** A call that becomes `super` is written anew with its arguments, which would undo the edits within them. */
function withInner(call: Replacement, edits: readonly Replacement[], file: SourceFile): Replacement {
  const inner = edits.filter((edit) => edit.start < edit.end && contains(call, edit));
  const byText = new Map(inner.map((edit) => [textIn(file, edit), edit.text]));
  return { ...call, text: call.text.replace(/@@\w+/g, (name) => byText.get(name) ?? name) };
}

export function wrapperReplacements(chain: AliasChain, wrapper: WrittenMethod): Replacement[] {
  return [...headReplacements(wrapper, chain.name), ...superReplacements(chain, wrapper)];
}

/** Drops any receiver from the method's first line, and gives it this name. */
export function headReplacements(method: WrittenMethod, name: string): Replacement[] {
  const { statement, place } = method;
  if (method.how === "def") {
    // A receiver may stand in brackets, as in `def (Net::HTTP).get`.
    const keyword = /^def\s*/.exec(statement.file.text.slice(statement.start, place.start))?.[0];
    const start = keyword ? statement.start + keyword.length : (method.body?.receiver?.start ?? place.start);
    return [{ start, end: place.end, text: keyword === "def" ? ` ${name}` : name }];
  }
  const head = DEFINE_METHOD_HEAD.exec(statement.file.text.slice(statement.start, statement.end))?.[0];
  if (method.how !== "define_method" || !head) return [];
  const opening = /(?:method|send_*)\(/.test(head) ? "(" : " ";
  const text = `define_method${opening}${symbolLiteral(name)}`;
  return [{ start: statement.start, end: statement.start + head.length, text }];
}

/** `private` or `protected`, where a module has to say so for this method. */
export function visibilityKeyword({ name, visibility }: Pick<Method, "name" | "visibility">): string | undefined {
  return visibility === "public" || ALWAYS_PRIVATE.test(name) ? undefined : visibility;
}

export function moduleAround(name: string, ...sections: (string | undefined)[]): string {
  return `module ${name}\n${indent(sections.filter(Boolean).join("\n\n"))}\nend`;
}

/** The call that prepends a module from within the class body. */
export function prependCall(name: string, side: Side): string {
  return side === "instance" ? `prepend ${name}` : `singleton_class.prepend ${name}`;
}

/** A plain call of `target` would start over from the outermost wrapper, or from a subclass's method. */
export function forwardingToOwn(module: string, target: string, name: string): string {
  return define(name, "...", `${module}.instance_method(${symbolLiteral(target)}).bind_call(self, ...)`);
}

function forwardingTo(target: string, name: string): string {
  return define(name, "...", isBareName(target) ? `${target}(...)` : `__send__(${symbolLiteral(target)}, ...)`);
}

function define(name: string, parameters: string, body: string): string {
  if (isDefinable(name)) return `def ${name}${parameters && `(${parameters})`}\n  ${body}\nend`;
  const explicit = body.replace("...", "*args, &block").replace(/^super$/, "super(*args, &block)");
  return `define_method(${symbolLiteral(name)}) { |*args, &block| ${explicit} }`;
}
