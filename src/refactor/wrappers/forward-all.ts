/** Makes a method pass on the keywords and the block that it loses. */
import { callsOf } from "../../analysis/callers.js";
import { type Code, codeOf } from "../../analysis/code.js";
import { readsOf } from "../../analysis/flow.js";
import { isBareSuper, type Loss, parameterOf, splatRelaysOf } from "../../analysis/forwarding/losses.js";
import type { Relay } from "../../analysis/forwarding/relays.js";
import type { Settings } from "../../analysis/settings.js";
import { passedIn, signatureOf } from "../../analysis/signature.js";
import type { Evidence, Graph, Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { finished, freeName, symbolLiteral } from "../write.js";
import { keywordsMark } from "./parts.js";

export function forwardingAll(method: Method, losses: readonly Loss[], graph: Graph, settings: Settings): Remedy {
  const mend = (): { draft: Draft; code: string; summary: string } => {
    const draft = new Draft();
    const routine = codeOf(method) as Code;
    const statement = routine.kind === "def" ? routine : (routine.parent ?? routine);
    const relays = splatRelaysOf(method);
    if (!settings.isRubyOlderThan("3.0") && useDots(draft, routine, relays))
      return { draft, code: draft.print(statement), summary: "Forward everything with `...`." };

    const loses = (cargo: Loss["cargo"]): boolean => losses.some((loss) => loss.cargo === cargo);
    const mark = loses("keywords") && passKeywords(draft, method, relays, settings);
    if (loses("block")) passBlock(draft, routine, relays);
    const code = [draft.print(statement), mark].filter(Boolean).join("\n");
    if (mark) draft.addBelow(statementOf(statement), mark);
    return { draft, code, summary: `Pass the ${losses.map(({ cargo }) => cargo).join(" and the ")} on too.` };
  };
  return {
    suggest() {
      const { code, summary } = mend();
      return { summary, code: finished(code) };
    },
    fix: () => ({
      edits: mend().draft.edits(),
      risks: losses.flatMap((loss) => riskOf(method, loss, graph, settings) ?? []),
    }),
  };
}

/** It works where the parameters from `*args` on are only ever passed on, as the last arguments. */
function useDots(draft: Draft, routine: Code, relays: readonly Relay[]): boolean {
  const start = routine.parameters.findIndex(({ parameterKind }) => parameterKind === "rest");
  const [leading, spread] = [routine.parameters.slice(0, start), routine.parameters.slice(start)];
  const isSpread = ({ parameterKind: kind }: Code): boolean =>
    kind === "rest" || kind === "keyword-rest" || kind === "block";
  const isParenthesised = ({ listSpan, file }: Code): boolean => file.text[listSpan?.start ?? -1] === "(";
  if (routine.kind !== "def" || !isParenthesised(routine) || !spread.every(isSpread)) return false;
  if (leading.some(({ parameterKind }) => parameterKind !== "required")) return false;

  const written = relays.filter((relay) => !isBareSuper(relay)).map(({ call }) => call);
  const tails = written.map((call) => call.arguments.slice(call.arguments.findIndex(({ kind }) => kind === "splat")));
  const passed = tails.flat().map((argument) => argument.child("value") ?? argument);
  const anonymous = routine.inside("splat", "double-splat", "block-argument").filter((each) => !each.child("value"));
  const uses = [...spread.flatMap(readsOf), ...anonymous];
  if (uses.length !== passed.length || !uses.every((use) => passed.includes(use))) return false;
  if (!written.every((call) => isParenthesised(call) && !call.child("block"))) return false;

  for (const list of [spread, ...tails]) {
    const [first, last] = [list[0], list.at(-1)];
    if (first && last) draft.replace({ file: first.file, start: first.start, end: last.end }, "...");
  }
  return true;
}

/** Gives the statement that has to follow the method, if any. The mark leaves `args` as the rest of the code knows it. */
function passKeywords(draft: Draft, method: Method, relays: readonly Relay[], settings: Settings): string | undefined {
  const routine = codeOf(method);
  const options = parameterOf(routine, "keyword-rest");
  if (options) {
    for (const relay of relays) {
      const asHash = relay.arguments.find(({ binding }) => binding && binding === options.binding);
      const last = relay.arguments.findLast(({ kind }) => kind !== "block-argument");
      if (asHash) draft.insertBefore(asHash, "**");
      else if (last) draft.insertAfter(last, `, **${options.name ?? ""}`);
    }
    return undefined;
  }
  const isSingleton = routine?.receiver !== undefined || routine?.parent?.name === "define_singleton_method";
  const [computed] = routine?.kind === "block" ? (routine.parent?.arguments ?? []) : [];
  return keywordsMark(computed ? textOf(computed) : symbolLiteral(routine?.name ?? method.name), isSingleton, settings);
}

function passBlock(draft: Draft, routine: Code, relays: readonly Relay[]): void {
  const declared = parameterOf(routine, "block");
  const isTaken = (name: string): boolean => routine.inside().some((code) => code.name === name);
  const block = `, &${declared ? (declared.name ?? "") : freeName(["block"], isTaken)}`;
  const lists = relays.filter(({ via }) => via !== "super").map(({ call }) => call.arguments);
  for (const list of declared ? lists : [routine.parameters, ...lists]) {
    const last = list.at(-1);
    if (last) draft.insertAfter(last, block);
  }
}

/** `private def …` is one statement. */
function statementOf(code: Code): Code {
  return code.role === "argument" && code.parent ? statementOf(code.parent) : code;
}

/** Keywords that used to arrive as a hash are harmless if no caller can have meant them as one. */
function riskOf(method: Method, { cargo, relay, taker }: Loss, graph: Graph, settings: Settings): Evidence | undefined {
  const place = relay.call;
  if (cargo === "block") return { message: "a block that callers give was dropped, and will now be run", place };
  const signature = relay.via === "send" || !taker ? undefined : signatureOf(taker);
  const isInSight = signature && method.name !== "initialize" && !settings.isPublicApi(place.file.path);
  const meansAHash = ({ arguments: given }: { arguments: readonly Code[] }): boolean => {
    const { least, keywords, mayHaveMoreKeywords } = passedIn(given);
    if (!signature || mayHaveMoreKeywords) return true;
    const isStrange = !signature.takesAnyKeyword && keywords.some((key) => !signature.keywords.includes(key));
    return keywords.length > 0 && (least < signature.least || isStrange);
  };
  if (isInSight && !callsOf(graph, method.name).some(meansAHash)) return undefined;
  return { message: "a caller may rely on its keywords arriving as a positional hash", place };
}
