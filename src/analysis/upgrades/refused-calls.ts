/** Calls that a patch refuses, and calls by a patch that the original refuses. */
import type { Declaration, Graph, Method, SourceFile } from "../../graph/model.js";
import { callsIn } from "../callers.js";
import { type Code, codeOf } from "../code.js";
import { linesBehind } from "../forwarding/behind.js";
import { relaysOf } from "../forwarding/relays.js";
import { guardOn } from "../guards.js";
import { heirsOf, ownLineOf, runsOn } from "../hosts.js";
import { methodAround, type Receiver, receiverOf } from "../meaning.js";
import type { Patch } from "../patches/patches.js";
import { type Passed, passedBySuper, passedIn, refusal, type Signature, signatureOf } from "../signature.js";
import type { Misfit } from "./misfit.js";

/** The patch passes what the method behind it refuses. */
export function refusedByOriginal(patch: Patch, isRuby2: boolean): Misfit | undefined {
  const { method, target, side } = patch;
  const behind = linesBehind(method).find(({ receiver }) => receiver.declaration === target && receiver.side === side);
  for (const relay of relaysOf(patch.chain?.wrapper ?? method)) {
    if (relay.via === "send" || (relay.via === "super" && method.how === "alias")) continue;
    const original = relay.via === "saved" ? relay.original : behind?.methods[0];
    const signature = original && signatureOf(original);
    const passed = relay.via === "super" ? passedBySuper(relay.call) : passedIn(relay.arguments);
    const error = signature && refusal(passed, signature, isRuby2);
    if (!error || !original.place) continue;

    const unseen = relay.via === "super" ? behind?.unseen[0] : undefined;
    const steps = [
      { message: "the patch calls it here", place: relay.call },
      { message: `${original.symbol} takes other arguments`, place: original.place },
    ];
    const doubt = unseen
      ? { message: `the methods of ${unseen.name} are not known` }
      : doubtAbout(relay.call, original);
    return { ...about(patch, original), outcome: `what it passes on raises ArgumentError (${error})`, steps, doubt };
  }
  return undefined;
}

/** The owner makes a call that fits its own method, and that the patch in its place refuses. */
export function refusedByPatch(patch: Patch, graph: Graph, isRuby2: boolean): Misfit | undefined {
  const { method, original } = patch;
  const [ours, theirs] = [signatureOf(method), original && signatureOf(original)];
  if (!original?.place || !ours || !theirs || patch.outrankedBy || takesAllOf(ours, theirs)) return undefined;

  for (const { call, passed, isSure } of ownersCalls(patch, graph)) {
    const error = refusal(passed, ours, isRuby2);
    // A call on we know not what counts only if the patch refuses every call that the original takes.
    if (!error || refusal(passed, theirs, isRuby2) || !(isSure || takesNoneOf(ours, theirs))) continue;
    const caller = methodAround(call, graph)?.symbol ?? `the ${call.file.gem} gem`;
    const steps = [
      { message: `${caller} calls it here`, place: call },
      { message: `${original.symbol} takes those arguments`, place: original.place },
    ];
    const outcome = `the call in ${caller} raises ArgumentError (${error})`;
    return { ...about(patch, original), outcome, steps, doubt: doubtAbout(call, original) };
  }
  return undefined;
}

function about({ target, method }: Patch, original: Method) {
  return { kind: "arguments", target, symbol: method.symbol, place: method.place, method, original } as const;
}

function doubtAbout(call: Code, original: Method): Misfit["doubt"] {
  const guard = guardOn(call);
  if (guard) return { message: "the call is guarded", place: guard };
  const isChosen = original.isConditional && original.replaces !== undefined;
  return isChosen
    ? { message: `${original.symbol} is defined in more than one way`, place: original.place }
    : undefined;
}

function takesAllOf(ours: Signature, theirs: Signature): boolean {
  const takesKeywords = ours.takesAnyKeyword || theirs.keywords.every((keyword) => ours.keywords.includes(keyword));
  const fitsCount = ours.least <= theirs.least && ours.most >= theirs.most;
  return fitsCount && takesKeywords && !theirs.takesAnyKeyword && ours.requiredKeywords.length === 0;
}

function takesNoneOf(ours: Signature, theirs: Signature): boolean {
  const { least, most, requiredKeywords: keywords } = theirs;
  const mayHaveMoreKeywords = theirs.takesAnyKeyword || theirs.keywords.length > keywords.length;
  return refusal({ least, most, keywords, mayHaveMoreKeywords }, ours, true) !== undefined;
}

interface OwnersCall {
  readonly call: Code;
  readonly passed: Passed;
  /** Its receiver is known to have the patch. */
  readonly isSure: boolean;
}

/** The calls that may reach the patch, in the gem files that hold its class and that class's kin. */
function* ownersCalls(patch: Patch, graph: Graph): Generator<OwnersCall> {
  const { target, side, name, method } = patch;
  const heirs = heirsOf({ declaration: target, side });
  const kin = heirs.flatMap(ownLineOf).map(({ declaration }) => declaration);

  for (const heir of heirs) {
    const found = heir.declaration.findMethods(name, heir.side);
    const ahead = found[found.indexOf(method) - 1];
    const supers = ahead?.place?.file.gem && runsOn(ahead, heir) ? codeOf(ahead)?.inside("super") : undefined;
    for (const call of supers ?? []) yield { call, passed: passedBySuper(call), isSure: true };
  }
  const isBuilt = name === "initialize" && side === "instance";
  for (const file of gemFilesOf([...kin, ...(target.namespace ? [target.namespace] : [])])) {
    for (const { call, arguments: given } of callsIn(file, isBuilt ? "new" : name)) {
      const receiver = receiverOf(call, graph);
      const isSure = receiver !== undefined && reaches(call, receiver, heirs, patch, graph);
      const isPossible = !receiver && !isBuilt && !graph.unreadGemDefining(name);
      if (isSure || isPossible) yield { call, passed: passedIn(given), isSure };
    }
  }
}

function gemFilesOf(declarations: readonly Declaration[]): Set<SourceFile> {
  const files = [...new Set(declarations)].flatMap(({ definitions }) => definitions.map(({ place }) => place.file));
  return new Set(files.filter(({ gem }) => gem));
}

function reaches(call: Code, receiver: Receiver, heirs: readonly Receiver[], patch: Patch, graph: Graph): boolean {
  const { name, method } = patch;
  const answers = ({ declaration, side }: Receiver): boolean => declaration.findMethods(name, side)[0] === method;
  const caller = methodAround(call, graph);
  if (caller && caller.owner.ownMethod(caller.name, caller.side) !== caller) return false;
  if (name === "initialize") {
    const isPlainNew = receiver.side === "singleton" && !receiver.declaration.findMethods("new", "singleton")[0]?.place;
    return isPlainNew && answers({ ...receiver, side: "instance" });
  }
  // The patch may have replaced the caller too.
  if (!call.isSelfCall || !caller) return answers(receiver);
  const copies = caller.owner.methods.filter(({ how, original }) => how === "module_function" && original === caller);
  return heirs.some((heir) => answers(heir) && [caller, ...copies].some((each) => runsOn(each, heir)));
}
