/** Tells a new class or module in a gem's namespace from a reopening, where the gem's source is absent. */
import type { Declaration, Evidence, Method, Use } from "mixlint/rule";
import { ownUses } from "../own-code.js";
import { textAfter, textBefore } from "../source-text.js";
import { isOnSelf, isRemoval } from "../written-method.js";

/** A class cannot be mixed in, so `chain.prepend(Middleware)` passes it. */
const PUTS_TO_USE: readonly Use["kind"][] = ["new", "escaped", "subclassed", "named", "mixed-in"];
/** Active Support gives these to every object. */
const EVERYWHERE = /^(?:blank\?|present\?|presence|try!?|in\?|to_json|as_json|to_param)$/;

/** A patch leans on what the gem wrote. What is whole in itself, and is put to use by the project, is new. */
export function whyNewInNamespace(owner: Declaration): Evidence | undefined {
  if (!owner.isOpaque || !owner.namespace || !owner.definitions.every(({ form }) => form === owner.kind)) {
    return undefined;
  }
  const use =
    owner.kind === "class"
      ? (useAsWholeClass(owner) ?? useAsSetting(owner))
      : (useAsLocalFunctions(owner) ?? useAsJob(owner));
  if (!use || !standsAlone(owner)) return undefined;
  return {
    message: `it needs nothing of the gem's and is put to use here, so it is a new ${owner.kind}`,
    place: use.place,
  };
}

/** Any gem's class may be built or passed, so it must also have its `initialize` and its behaviour from the project. */
function useAsWholeClass(owner: Declaration): Use | undefined {
  if (owner.ownMethod("initialize", "instance")?.how !== "def" || owner.methods.length < 2) return undefined;
  return ownUses(owner).find(
    ({ kind, through }) => PUTS_TO_USE.includes(kind) && (through === "constant" || kind === "new"),
  );
}

/** `Wiki.config.differ = Wiki::Differs::Words.new`, in the file that writes the class: it is a strategy for the gem. */
function useAsSetting(owner: Declaration): Use | undefined {
  const setting = new RegExp(`\\b${owner.name.split("::")[0]}(?:\\.\\w+)+ *= *$`);
  return ownUses(owner).find(
    ({ kind, place }) =>
      kind === "new" &&
      place.file === owner.definitions[0]?.place.file &&
      setting.test(textBefore(place)) &&
      // Arguments would go to an `initialize` of the gem's.
      /^\.new *(?:#|$)/.test(textAfter(place.file, place.end)),
  );
}

/** Functions that their own file calls as it loads, in a module that nothing else names. */
function useAsLocalFunctions(owner: Declaration): Use | undefined {
  const file = owner.definitions[0]?.place.file;
  if (owner.constants.length > 0 || owner.methods.some(({ side }) => side === "instance")) return undefined;
  // `Rack::Attack` may be a gem's own top module, which is called in just this way to set it up.
  if (owner.name.replaceAll("::", "").toLowerCase() === owner.gem?.replace(/[_-]/g, "")) return undefined;

  const uses = ownUses(owner).filter(({ through }) => through === "constant");
  const isLocalCall = ({ place, call, inMethod }: Use): boolean =>
    place.file === file && inMethod === undefined && owner.ownMethod(call?.name ?? "", "singleton") !== undefined;
  const areAllCalled = owner.methods.every(({ name }) => owner.uses.some(({ call }) => call?.name === name));
  return areAllCalled && uses.every(isLocalCall) ? uses[0] : undefined;
}

/** `Queue.enqueue(Queue::Jobs::Mail, id)`: a gem need not be handed its own functions. */
function useAsJob(owner: Declaration): Use | undefined {
  if (owner.methods.some(({ side }) => side === "instance")) return undefined;
  const handing = new RegExp(`\\b${owner.name.split("::")[0]}\\.\\w+[( ](?:[^()]*, *)?$`);
  return ownUses(owner).find(({ kind, place }) => kind === "escaped" && handing.test(textBefore(place)));
}

function standsAlone(owner: Declaration): boolean {
  const methods = owner.methodHistory;
  const assigned = new Set([
    ...[...owner.bodyVariables, ...methods.flatMap(({ body }) => body?.variables ?? [])].flatMap(({ name, write }) =>
      write ? name : [],
    ),
    ...methods.flatMap(({ how, name }) => (how === "attr" ? `@${name.replace(/=$/, "")}` : [])),
  ]);
  const needsGem = (method: Method): boolean => {
    const { how, original, body, side } = method;
    if (isRemoval(method) || (how === "alias" && !original?.place)) return true;
    if (!body) return false;
    const isMissing = (name: string): boolean => !EVERYWHERE.test(name) && owner.findMethods(name, side).length === 0;
    return (
      body.supers.length > 0 ||
      body.variables.some(({ name }) => !assigned.has(name)) ||
      body.calls.some((call) => isOnSelf(call) && isMissing(call.name))
    );
  };
  return owner.savedMethods.length === 0 && !methods.some(needsGem);
}
