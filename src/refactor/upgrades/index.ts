/** What to do about a patch that the installed code has left behind. */

import { codeAt, codeOf } from "../../analysis/code.js";
import type { Misfit, PatchReview } from "../../analysis/upgrades/index.js";
import { nearestSpellings } from "../../base/spelling.js";
import type { Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { reopeningHeader } from "../sketch.js";
import { enclosed } from "../write.js";

const NEEDS_READING = { message: "only a person can tell what the patch should do with the new code" };

/** The present signature, the nearest name, or removal. */
export function refitted(misfit: Misfit): Remedy {
  const suggest = { missing: renamedOrRemoved, arguments: withPresentSignature, parent: withoutParent }[misfit.kind];
  return { suggest: () => suggest(misfit), whyNoFix: () => NEEDS_READING };
}

/** The gem's diff, as comments so that it is Ruby, and then what to do. */
export function reviewed({ diff = [], patch, recorded, present }: PatchReview): Remedy {
  const versions = [recorded?.gem, recorded?.version, present?.version && `to ${present.version}`].filter(Boolean);
  return {
    suggest: () => ({
      summary: 'Bring the patch in line with this change, or delete it. Then run "mixlint patches --record".',
      code: [[`${patch.symbol},`, ...versions].join(" "), ...diff].map((line) => `# ${line}`.trimEnd()).join("\n"),
    }),
    whyNoFix: () => NEEDS_READING,
  };
}

function withPresentSignature({ method, original, symbol }: Misfit): Suggestion {
  const draft = new Draft();
  const [ours, theirs] = [method && codeOf(method), original && codeOf(original)];
  const list = theirs?.parameters.map((parameter) => draft.print(parameter)).join(", ") ?? "";
  const parameters = list && `(${list})`;
  const name = method?.name ?? symbol;
  const summary = `Give it the parameters that ${original?.symbol} has now: ${name}${parameters.replace(/\s+/g, " ")}.`;
  const caveat = "Its body has to use the new parameters, and pass them on.";
  if (ours?.kind !== "def" || !ours.nameSpan || ours.inside("forward").length > 0) {
    return { summary, caveat, code: inOwner(method, enclosed(`def ${name}${parameters}`, "super")) };
  }
  const { file, nameSpan, listSpan = nameSpan } = ours;
  draft.replace({ file, start: nameSpan.end, end: listSpan.end }, parameters);
  return { summary, caveat, code: inOwner(method, draft.print(ours)) };
}

function renamedOrRemoved({ target, method, name = "", symbol }: Misfit): Suggestion {
  const theirs = target
    .lookupLine(method?.owner === target ? method.side : "instance")
    .flatMap(({ declaration }) => declaration.methods.filter(({ place }) => place?.file.gem));
  const [nearest] = nearestSpellings(name, new Set(theirs.map((each) => each.name)), 1);
  const definition = method && codeOf(method);
  if (!nearest || definition?.kind !== "def") {
    const code = inOwner(method, `# Delete ${name}, and what saves or calls the old one.`);
    return { summary: `Delete ${symbol}, or move it to the method that does this work now.`, code };
  }
  const draft = new Draft();
  draft.replaceName(definition, nearest);
  return {
    summary: `The nearest name that ${target.name} has is ${nearest}. Patch that, or delete the patch.`,
    code: inOwner(method, draft.print(definition)),
    caveat: "A like name need not do the same work: read it first.",
  };
}

function withoutParent({ target, name, steps: [mismatch] }: Misfit): Suggestion {
  const draft = new Draft();
  const body = mismatch && codeAt(mismatch.place, "class");
  const methods = body?.statements.map((statement) => draft.print(statement)) ?? [];
  return {
    summary: `Reopen it with no superclass. It inherits from ${name} now.`,
    code: enclosed(`class ${target.name}`, ...methods),
    caveat: mismatch && `What the patch expects of ${textOf(mismatch.place)} has to come from elsewhere.`,
  };
}

function inOwner(method: Method | undefined, code: string): string {
  if (!method || method.owner.isAnonymous) return code;
  const isInSingletonBody = method.side === "singleton" && !codeOf(method)?.receiver;
  return enclosed(reopeningHeader(method.owner), isInSingletonBody ? enclosed("class << self", code) : code);
}
