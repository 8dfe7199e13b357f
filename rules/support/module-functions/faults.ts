/** The three ways in which a module function goes wrong. */
import type { Call, Declaration, Method, Place, Side, Use } from "mixlint/rule";
import { counts } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { lineEnd, lineStart, placeIn, textOf } from "../source-text.js";
import { isUnknown } from "../unknown-ancestors.js";
import { historyOf, isInProject, isOnSelf, isWritten, type WrittenMethod } from "../written-method.js";

export interface StrandedCall {
  readonly place: Place;
  /** The instance method that was meant. */
  readonly helper: Method;
  /** What Ruby runs instead, such as `Kernel#format`. Without one, the call raises. */
  readonly shadow?: Method;
}

export interface PrivateCall {
  readonly place: Place;
  readonly host: Declaration;
}

/** A call that opens a block, by its name or `->`. */
const BLOCK_OPENER = /(->|[\w?!]+)(?:\([^\n]*\)| [^\n{]*?)? *(?:\bdo\b|(?<!#)\{)/g;
/** These run their block at once, with the same self. */
const ITERATOR =
  /^(?:each\w*|\w*map\w*!?|\w+_by|(?:select|reject|filter|g?sub)!?|(?:any|all|none)\?|find|detect|sum|count|inject|reduce|times|loop|tap|then|with_index|open|synchronize|fetch|chdir|mktmpdir|timeout|measure|realtime|catch|transform_\w+|to_h|zip|upto|downto|step|partition|scan|while|until)$/;

/** The calls in `source` that fail when it runs as this function: the module has them only on its instance side. */
export function strandedCalls(fn: WrittenMethod, source: Method): StrandedCall[] {
  const module = fn.owner;
  if (!isInProject(source)) return [];

  return (source.body?.calls ?? []).filter(isOnSelf).flatMap((call) => {
    const helper = module.findMethods(call.name, "instance")[0];
    if (!isWritten(helper) || helper.owner.origin === "core") return [];
    const shadow = module.findMethods(call.name, "singleton").find((method) => !isGivenByTests(module, method));
    // In a `def self.`, a name such as `name` means the module's own.
    if (shadow && (shadow.how !== "builtin" || fn.how !== "module_function")) return [];
    if (isAskedFor(source, call) || mayRunElsewhere(fn, source, call)) return [];
    return [{ place: placeIn(source.statement.file, call), helper, shadow }];
  });
}

/** The instance method that was written again after the function was copied from it. */
export function redefinitionOf(fn: WrittenMethod): WrittenMethod | undefined {
  if (fn.how !== "module_function" || !fn.original) return undefined;
  const history = historyOf(fn.owner, fn.name, "instance").filter(
    ({ how, isDeferred }) => how !== "visibility" && !isDeferred,
  );
  const latest = history.at(-1);
  if (!isInProject(latest) || latest === fn.original || !["def", "define_method", "alias"].includes(latest.how))
    return undefined;
  if (fn.owner.methodHistory.indexOf(latest) < fn.owner.methodHistory.indexOf(fn)) return undefined;
  if (latest.isConditional && fn.isConditional) return undefined;

  // An instance method that calls the function is a second interface to it, and no new version of it.
  const callsFunction = new RegExp(`\\b${fn.owner.shortName}(?:\\.|::)${namePattern(fn.name).source}`);
  return callsFunction.test(textOf(latest.statement)) ? undefined : latest;
}

/** Calls with a receiver on the copy that `module_function` made private. */
export function privateCalls(fn: WrittenMethod): PrivateCall[] {
  const copy = fn.owner.ownMethod(fn.name, "instance");
  if (fn.how !== "module_function" || copy?.visibility !== "private") return [];

  return [...hostsOf(fn.owner)].flatMap((host) =>
    (["instance", "singleton"] as const)
      .filter((side) => endsAt(host, side, copy))
      .flatMap((side) => host.uses.flatMap((use) => callsAt(use, side, host).map((call) => ({ call, use }))))
      .filter(({ call }) => call.name === fn.name)
      .map(({ call, use }) => ({ host, place: placeIn(use.place.file, call) }))
      .filter(({ place }) => !isExpectedToRaise(place)),
  );
}

/** `respond_to?(:helper)` or `defined?(helper)` shows that the function expects to be without it. */
function isAskedFor(source: WrittenMethod, call: Call): boolean {
  const question = `(?:respond_to\\?|defined\\?)[( ]*:?${namePattern(call.name).source}`;
  return new RegExp(question).test(textOf(source.statement));
}

/** A block that is handed to a DSL, or a lambda, may be run on an object that does mix the module in. */
function mayRunElsewhere(fn: WrittenMethod, { statement, body }: WrittenMethod, call: Call): boolean {
  const { owner } = fn;
  if (owner.mixedInto.length === 0 && fn.how === "module_function") return false;
  const holder = body?.statements.find(({ start, end }) => start <= call.start && call.end <= end);
  const before = statement.file.text.slice(holder?.start ?? statement.start, call.start);
  const keepsSelf = (name: string): boolean =>
    ITERATOR.test(name) || Boolean(owner.ownMethod(name, "singleton")?.body?.yields);
  return [...before.matchAll(BLOCK_OPENER)].some(([, name = ""]) => !keepsSelf(name));
}

function isGivenByTests(module: Declaration, { owner, side, place }: Method): boolean {
  const extensions = module.mixins.filter(
    (mixin) => mixin.side === "singleton" && mixin.module.ancestors.includes(owner),
  );
  const isExtendedByTests =
    side === "instance" && extensions.length > 0 && !extensions.some((mixin) => counts(module, mixin.place));
  return isExtendedByTests || !counts(module, place);
}

/** Everything that has the module in its lookup, on either side. */
function hostsOf(module: Declaration): Set<Declaration> {
  const hosts = new Set([module]);
  for (const { mixedInto, subclasses } of hosts) {
    for (const { host } of mixedInto) if (host.origin === "project") hosts.add(host);
    for (const subclass of subclasses) hosts.add(subclass);
  }
  return hosts;
}

/** Whether a call on that side surely stops at this private method, with no `method_missing` to catch it. */
function endsAt(host: Declaration, side: Side, copy: Method): boolean {
  if (host.findMethods(copy.name, side)[0] !== copy) return false;
  if (host.findMethods("method_missing", side).some(({ owner }) => owner.origin !== "core")) return false;
  const line = host.lookupLine(side).map(({ declaration }) => declaration);
  return line
    .slice(0, line.indexOf(copy.owner))
    .every((ancestor) => !isUnknown(ancestor) && ancestor.unknownMethods.length === 0);
}

function callsAt({ kind, through, call, instance }: Use, side: Side, host: Declaration): Call[] {
  if (side === "singleton")
    return kind === "call" && call && through !== "self" && through !== "implicit" ? [call] : [];
  if (!instance || isWritten(host.findMethods("new", "singleton")[0])) return [];
  const calls = instance.next ? [instance.next] : (instance.laterCalls ?? []);
  const isReshaped = calls.some(({ name }) => /^(?:extend|singleton_class|define_singleton_method)$/.test(name));
  return isReshaped ? [] : calls;
}

/** A test may make the call to show that it fails. */
function isExpectedToRaise({ file, start, end }: Place): boolean {
  if (!file.isTest) return false;
  const from = lineStart(file, Math.max(lineStart(file, start) - 1, 0));
  const to = lineEnd(file, Math.min(lineEnd(file, end) + 2, file.text.length));
  return /\b(?:NoMethodError|NameError)\b/.test(file.text.slice(from, to));
}
