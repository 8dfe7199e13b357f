/** Gives each colliding mix-in a name of its own. */
import { codeOf } from "../../analysis/code.js";
import { hostsOf, runsOn } from "../../analysis/hosts.js";
import { type Claim, isVariable } from "../../analysis/mixins/claims.js";
import { type Collision, otherUsesOf } from "../../analysis/mixins/collisions.js";
import { parametersOf, takesCallsOf } from "../../analysis/mixins/misfit.js";
import { ownUses } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import { listOf, underscore } from "../../base/words.js";
import type { Method } from "../../graph/model.js";
import { CALLED_BY_RUBY, HELPERS_FOLDER } from "../../knowledge/mixins.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { reopened } from "../sketch.js";
import { enclosed, finished, paragraphs } from "../write.js";
import { changedParts, renameIn } from "./renaming.js";

export function ownNames(collision: Collision): Remedy {
  const isOurs = collision.modules.some(({ origin }) => origin === "project");
  return {
    suggest: () => (isOurs ? renamed(collision) : keptApart(collision)),
    whyNoFix: () => ({ message: "code that has never run here would start to, and a use of the name may mean either" }),
  };
}

function renamed(collision: Collision): Suggestion {
  const { modules, claims } = collision;
  const usedOutside = [...new Set(otherUsesOf(collision).map(({ name }) => name))].filter(
    (name) => !CALLED_BY_RUBY.has(name),
  );
  const hooks = claims.filter(({ name }) => CALLED_BY_RUBY.has(name));
  const renames = claims.filter(
    (claim) => !hooks.includes(claim) && claim !== keeperOf(claim.name, claims, usedOutside),
  );
  const ownName = ({ module, name }: Claim): string => {
    const isAmbiguous = modules.some((other) => other !== module && other.shortName === module.shortName);
    return name.replace(
      /^(@?)_*/,
      `$1${underscore(isAmbiguous ? module.name.replaceAll("::", "") : module.shortName)}_`,
    );
  };

  const draft = new Draft();
  for (const claim of renames) renameIn(draft, claim.module, claim.name, ownName(claim));
  for (const [index, { methods, name }] of hooks.entries()) {
    const next = hooks.slice(index + 1).find((other) => other.name === name);
    if (next) addSuper(draft, methods[0], next.methods[0]);
  }
  const examples = renames.filter(({ name }) => name === renames[0]?.name).map(ownName);
  const advice = [
    examples.length > 0 && `Give ${examples.length > 1 ? "each" : "one"} a name of its own: ${listOf(examples)}.`,
    hooks[0] && `Call super in ${hooks[0].name}.`,
    hooks.some(({ methods }) => methods[0].body?.parameters.length) &&
      "Give super only the arguments that the next initialize takes, in every class that has the module.",
    revivalNote(collision),
  ];
  return {
    summary: advice.filter(Boolean).join(" "),
    code: finished(paragraphs(...modules.map((module) => changedParts(module, draft)))),
    ...(usedOutside.length > 0 && {
      caveat: `Other code uses ${listOf(usedOutside)} too, and may mean either module's: decide at each use.`,
    }),
  };
}

/** Whose name stays: a gem's, the first that is public, or the one that other code reaches now. */
function keeperOf(name: string, claims: readonly Claim[], usedOutside: readonly string[]): Claim | undefined {
  const rivals = claims.filter((claim) => claim.name === name);
  const isPublic = (claim: Claim): boolean =>
    isVariable(claim)
      ? [name.slice(1), `${name.slice(1)}=`].some((each) => isPublicAttribute(claim.module.ownMethod(each, "instance")))
      : claim.methods[0].visibility === "public";
  const reached = usedOutside.includes(name) && !isVariable({ name }) ? rivals[0] : undefined;
  return rivals.find(({ module }) => module.origin !== "project") ?? rivals.find(isPublic) ?? reached;
}

function isPublicAttribute(method: Method | undefined): boolean {
  return method?.how === "attr" && method.visibility === "public";
}

function addSuper(draft: Draft, method: Method, next: Method): void {
  const routine = codeOf(method);
  const plain = !takesCallsOf(next, method) && parametersOf(next)?.least === 0 ? "super()" : "super";
  const call = method.name === "respond_to_missing?" ? "return true if super" : plain;
  const parameters = routine?.parameters.map(textOf).join(", ");
  const statements = routine?.statements.map((statement) => draft.print(statement)) ?? [];
  const [first] = routine?.statements ?? [];
  if (first && routine?.child("body")?.form !== "endless") draft.addAbove(first, call);
  else if (routine)
    draft.replace(
      routine,
      enclosed(`def ${method.name}${parameters ? `(${parameters})` : ""}`, [call, ...statements].join("\n")),
    );
}

/** What starts to run once a hidden method has a name of its own, and how to avoid that. */
function revivalNote({ modules: [winner], claims }: Collision): string | undefined {
  const hidden = claims.filter((claim) => !isVariable(claim) && claim.module !== winner);
  if (hidden.length === 0) return undefined;
  const changes = hidden.map(({ module, name }) =>
    CALLED_BY_RUBY.has(name)
      ? `${module.name}'s ${name} will start to run`
      : `${module.name}'s calls to ${name} will run its own code, not ${winner?.name}'s`,
  );
  const methods = hidden.map((claim) => claim.methods[0]);
  const alternative = methods.every(isDead)
    ? ` To keep the behaviour as it is, delete the dead ${listOf(methods.map(({ symbol }) => symbol))} instead.`
    : "";
  return `This changes behaviour: ${changes.join(", and ")}.${alternative}`;
}

/** It runs in no host, and its module goes nowhere that we cannot follow. */
function isDead(method: Method): boolean {
  const { owner, name, place } = method;
  if (place?.file.gem || HELPERS_FOLDER.test(place?.file.path ?? "") || owner.ownMethod(name, "singleton"))
    return false;
  const isHandedOn = ownUses(owner).some(
    (use) =>
      use.kind === "escaped" ||
      (use.kind === "mixed-in" && !owner.mixedInto.some(({ statement }) => holds(statement, use.place))),
  );
  return !isHandedOn && !hostsOf(owner).some((host) => runsOn(method, host));
}

/** Two gems' modules cannot be renamed, but one can have an object of its own. */
function keptApart({ host, modules: [front, back] }: Collision): Suggestion {
  const name = underscore(front?.shortName ?? "");
  const isInstance = host.side === "instance";
  const reader = enclosed(`def ${isInstance ? "" : "self."}${name}`, `@${name} ||= Object.new.extend(${front?.name})`);
  return {
    summary: `Mix in only one of them, and give ${front?.name} an object of its own.`,
    code: reopened(host.declaration, `${isInstance ? "include" : "extend"} ${back?.name}`, reader),
    caveat: `Calls of ${front?.name}'s methods must then go through ${name}, which has none of the host's methods.`,
  };
}
