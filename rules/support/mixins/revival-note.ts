/** Says what starts to run once a hidden private method has a name of its own, and how to avoid that. */
import type { Declaration, Method } from "mixlint/rule";
import { counts, ownUses } from "../own-code.js";
import { listOf } from "../ruby-names.js";
import { locationOf } from "../source-text.js";
import { CALLED_BY_RUBY, type Collision, isVariable } from "./collisions.js";
import { mixinsPassingOn } from "./host-line.js";
import { overriderOf } from "./overridden.js";

export function revivalNote(collisions: readonly Collision[]): string {
  const clashes = collisions.filter(([first]) => !isVariable(first));
  const [winner, ...losers] = clashes[0]?.map(({ module }) => module.name) ?? [];
  if (!winner) return "";

  const names = clashes.map(([{ name }]) => name);
  const helpers = names.filter((name) => !CALLED_BY_RUBY.test(name));
  const hooks = names.filter((name) => CALLED_BY_RUBY.test(name));
  const changes = losers.flatMap((loser) => [
    ...(helpers.length > 0 ? [`${loser}'s calls to ${listOf(helpers)} will run its own code, not ${winner}'s`] : []),
    ...(hooks.length > 0 ? [`${loser}'s ${listOf(hooks)} will start to run`] : []),
  ]);

  const hidden = clashes.flatMap(([, ...rest]) => rest.flatMap(({ methods }) => methods));
  const copies = listOf(hidden.map(({ symbol }) => symbol));
  const user = hidden.map(otherUserOf).find(Boolean);
  const alternative = user
    ? `Deleting ${copies} instead would keep the behaviour here, but not for ${user}.`
    : `To keep the behaviour as it is, delete the dead ${copies} instead.`;
  return ` This changes behaviour: ${changes.join(", and ")}. ${alternative}`;
}

/** Who has the method with nothing ahead of it. */
function otherUserOf(method: Method): string | undefined {
  const { owner } = method;
  const mixins = mixinsPassingOn(owner).filter(({ place, triggeredAt }) => counts(owner, triggeredAt ?? place));
  const runner = mixins.find(
    ({ host, side }) => !(side === "instance" && isOnlyCarrier(host)) && !overriderOf(method, host, side),
  );
  if (runner) return `${runner.host.name}, which still runs that code`;
  if (owner.ownMethod(method.name, "singleton")?.original === method) return `callers of ${owner.name}.${method.name}`;
  if (/(?:^|\/)app\/helpers\//.test(method.place?.file.path ?? "")) return "the views, which have that helper too";

  const handedOn = ownUses(owner).find(
    ({ kind, through, place }) =>
      through === "constant" &&
      (kind === "escaped" || kind === "mixed-in") &&
      !mixins.some((mixin) => mixin.place.file === place.file && mixin.place.start === place.start),
  );
  return handedOn && `whatever gets ${owner.name} at ${locationOf(handedOn.place)}`;
}

/** Such a module's own hosts decide what runs. */
function isOnlyCarrier({ kind, mixedInto }: Declaration): boolean {
  return kind === "module" && mixedInto.length > 0;
}
