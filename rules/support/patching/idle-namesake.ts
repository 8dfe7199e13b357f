/** A gem that only comes with another may never be loaded, and then a class of the same name is the project's own. */
import type { Declaration, Evidence, Graph, Method, Side } from "mixlint/rule";
import { asksForAnyGem, asksForGem } from "../gemfile.js";
import { ownUses } from "../own-code.js";
import { isInProject, isOnSelf } from "../written-method.js";

export function whyOnlyANamesake(owner: Declaration, graph: Graph): Evidence | undefined {
  const { gem, isOpaque, kind, definitions } = owner;
  if (!gem || isOpaque || kind !== "class" || !asksForAnyGem(graph) || asksForGem(graph, gem)) return undefined;
  if (!definitions.every(({ form, place }) => place.file.gem || form === "class")) return undefined;

  const methods = owner.methodHistory.filter(isInProject);
  const isOwn = (name: string | undefined, side: Side): boolean =>
    methods.some((method) => method.name === name && method.side === side);
  const uses = ownUses(owner).filter(({ through, place }) => through === "constant" && !place.file.gem);
  const asked = uses.filter((use) => use.kind === "new" || use.kind === "call" || use.kind === "subclassed");
  const isAnswered = asked.every(({ kind, call }) =>
    kind === "new" ? isOwn("initialize", "instance") : kind === "call" && isOwn(call?.name, "singleton"),
  );
  if (!asked[0] || !isAnswered || methods.some((method) => leansOnGem(method, methods))) return undefined;
  return { message: `it needs nothing of ${gem}, which the project does not ask for`, place: asked[0].place };
}

function leansOnGem({ owner, side, how, body }: Method, own: readonly Method[]): boolean {
  if (how !== "def") return how !== "attr" && how !== "visibility";
  const isAssigned = (name: string): boolean =>
    own.some((method) => method.body?.variables.some((use) => use.name === name && use.write));
  const isGems = (name: string): boolean => {
    const [found] = owner.findMethods(name, side);
    return !found || (found.place?.file.gem !== undefined && found.owner.origin !== "core");
  };
  return Boolean(
    body?.supers.length ||
      body?.variables.some(({ name }) => !isAssigned(name)) ||
      body?.calls.some((call) => isOnSelf(call) && isGems(call.name)),
  );
}
