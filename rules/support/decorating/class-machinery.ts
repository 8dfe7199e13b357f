/** What a decorator relies on that a module could not keep. */
import type { Declaration, Evidence, Graph, Macro, Place, Settings } from "mixlint/rule";
import { calledName, requiresClass } from "../class-needs.js";
import { isInertMacro, isInertMixin } from "../inert-macros.js";
import { counts, ownUses } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { firstMatchIn, textBefore, textOf } from "../source-text.js";
import { isUnknown } from "../unknown-ancestors.js";
import { isInProject, isOnSelf, isSend } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { isDelegation, receiverOf } from "./named-delegation.js";
import { type Wrapper, wrappingsOf } from "./wrappings.js";

/** From Active Support, Forwardable and Sorbet: these work in a module too. */
const MODULE_MACROS = /^(?:deprecate|alias_attribute|[cm]attr_\w+|type_member|abstract!)$/;
/** Other view helpers bring names such as `tag` and `label`, which the object may have too. */
const VIEW_HELPERS = /^ActionView::Helpers::NumberHelper$/;

export function whyOnlyAClass(
  wrapper: Wrapper,
  root: Declaration,
  forwarding: Forwarding,
  graph: Graph,
  settings: Settings,
): Evidence | undefined {
  const { klass } = wrapper;
  return (
    classMacro(klass, settings) ??
    foreignMixin(klass, settings) ??
    mixinReachesTarget(wrapper, forwarding) ??
    reachesHiddenMethod(wrapper) ??
    aliasesTargetMethod(wrapper) ??
    ownConstructor(klass) ??
    unreadableCode(wrapper) ??
    builtElsewhere(wrapper, graph) ??
    (klass === root ? undefined : inheritsClassSide(wrapper, root))
  );
}

function classMacro(klass: Declaration, settings: Settings): Evidence | undefined {
  const needsClass = (macro: Macro): boolean =>
    isDelegation(macro)
      ? receiverOf(macro) === "class"
      : !isInertMacro(klass, macro, settings) &&
        !MODULE_MACROS.test(macro.name) &&
        !isInProject(klass.findMethods(macro.name, "singleton")[0]);
  const macro = klass.macros.find((call) => counts(klass, call.place) && needsClass(call));
  return (
    macro && { message: `${klass.name} calls the macro ${macro.name}, which may need a class`, place: macro.place }
  );
}

/** Its hooks may want a class, and its methods would come before those that the object's own code calls. */
function foreignMixin(klass: Declaration, settings: Settings): Evidence | undefined {
  const mixin = klass.mixins
    .filter((found) => found.side === "instance" && counts(klass, found.place) && !isInertMixin(found, settings))
    .find(({ module }) => (isUnknown(module) || module.origin === "gem") && !VIEW_HELPERS.test(module.name));
  return (
    mixin && {
      message: `${klass.name} ${mixin.kind}s ${mixin.module.name}, which may need a class`,
      place: mixin.place,
    }
  );
}

/** Other classes may share such a module, so it cannot be rewritten to call `super`. */
function mixinReachesTarget({ klass, names }: Wrapper, forwarding: Forwarding): Evidence | undefined {
  const forwarder = forwarding.kind === "method_missing" ? forwarding.method.owner : undefined;
  for (const { module, side, place } of klass.mixins) {
    if (side !== "instance" || module === forwarder || module.origin !== "project") continue;
    const code = module.definitions.map(({ whole }) => textOf(whole).replace(/^\s*#.*/gm, "")).join("\n");
    const name = [...names].find((target) => namePattern(target).test(code));
    if (name) return { message: `${module.name} tells the wrapper from its ${name}`, place };
  }
  return undefined;
}

/** `@user.try(:name)` within `name` would call itself, once the wrapper and the object are one. */
function reachesHiddenMethod({ methods, names }: Wrapper): Evidence | undefined {
  const method = methods.find(({ name, body, statement }) =>
    body?.calls.some(
      (call) =>
        (isSend(call) || /^try!?$/.test(call.name)) &&
        names.has(call.receiver?.name ?? "") &&
        call.argumentList &&
        [`:${name}`, "__method__"].includes(/[:\w?!]+/.exec(textOf({ ...statement, ...call.argumentList }))?.[0] ?? ""),
    ),
  );
  return method && { message: `its ${method.name} sends that same name to the target`, place: method.place };
}

/** A module cannot alias a method that only the object has. */
function aliasesTargetMethod({ methods, names }: Wrapper): Evidence | undefined {
  const alias = methods.find(
    ({ aliasOf }) => aliasOf && !names.has(aliasOf) && !methods.some(({ name }) => name === aliasOf),
  );
  return (
    alias && { message: `its ${alias.name} is an alias of ${alias.aliasOf}, which it inherits`, place: alias.place }
  );
}

/** The mix-in's constructor is called `wrap`, and a `new` in a module that the class extends is not rewritten. */
function ownConstructor(klass: Declaration): Evidence | undefined {
  for (const name of ["new", "wrap"]) {
    const [method] = klass.findMethods(name, "singleton");
    if (isInProject(method)) return { message: `it has a class method ${name} of its own`, place: method.place };
  }
  const builder = klass.extends
    .flatMap(({ methods }) => methods.filter(isInProject))
    .find(({ body }) => body?.calls.some((call) => call.name === "new" && isOnSelf(call)));
  return builder && { message: `${builder.symbol} calls new on it`, place: builder.place };
}

/** Code that the suggestion would leave as it is, though its meaning changes. */
function unreadableCode({ klass, methods }: Wrapper): Evidence | undefined {
  const generated = klass.unknownMethods.find((place) => counts(klass, place) && !/\bundef/.test(textOf(place)));
  if (generated) return { message: "it generates methods, which may hide any of the object's", place: generated };
  const asks = methods.find(({ statement }) => /\bself\.class(?:::|\})/.test(textOf(statement)));
  return asks && { message: `its ${asks.name} relies on self.class, which would be the object's`, place: asks.place };
}

/** A `new` that cannot be seen cannot be rewritten. A name in a string counts only where no other `new` is seen. */
function builtElsewhere(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass } = wrapper;
  const uses = ownUses(klass);
  const parent = uses.find(({ kind, inMethod }) => kind === "subclassed" && inMethod !== undefined);
  if (parent) return { message: "subclasses are made from it as the program runs", place: parent.place };

  const isBuilt = uses.some(({ kind }) => kind === "new") || wrappingsOf(wrapper).length > 0;
  const use = uses.find(
    (found) =>
      found.kind === "escaped" ||
      (found.kind === "named" && !isBuilt) ||
      (found.kind === "call" && requiresClass(klass, found)),
  );
  const place =
    use?.place ??
    computedScope(klass, graph) ??
    (isBuilt ? undefined : (computedName(klass, graph) ?? enrolment(klass)));
  return place && { message: `other code gets hold of the class ${klass.name}, and may call new`, place };
}

/** `policy::Checker.new` builds several classes, as does `self.class::SERIALIZER.new` with a constant that holds one. */
function computedScope(klass: Declaration, graph: Graph): Place | undefined {
  const holders = ownUses(klass).flatMap(({ kind, place }) =>
    kind === "aliased" ? (/(\w+)\s*=\s*$/.exec(textBefore(place))?.[1] ?? []) : [],
  );
  for (const name of [...(klass.name.includes("::") ? [klass.shortName] : []), ...holders]) {
    const pattern = new RegExp(String.raw`\b[a-z_]\w*::${namePattern(name).source}\.new\b`);
    for (const file of graph.filesNaming(name)) {
      const place = !file.isTest && file.includes(`::${name}.new`) && firstMatchIn(file, pattern);
      if (place) return place;
    }
  }
  return undefined;
}

/** A mix-in's hook can hand its host to a registry. One that only brings the forwarding is no sign of that. */
function enrolment({ mixins }: Declaration): Place | undefined {
  return mixins.find(
    ({ side, module }) =>
      side === "instance" && module.origin === "project" && !module.ownMethod("method_missing", "instance"),
  )?.place;
}

/** `"#{model.class}Presenter"`, for a class whose name ends so. */
function computedName({ shortName }: Declaration, graph: Graph): Place | undefined {
  const ending = `}${/[A-Z][a-z\d]*$/.exec(shortName)?.[0] ?? shortName}"`;
  const file = graph.filesNaming(ending.slice(1, -1)).find((found) => !found.isTest && found.includes(ending));
  const start = file?.text.indexOf(ending) ?? 0;
  return file && { file, start, end: start + ending.length };
}

/** A module that includes another gets none of its class methods, and `self.class` no longer tells them apart. */
function inheritsClassSide({ klass, methods }: Wrapper, root: Declaration): Evidence | undefined {
  const calls = [...klass.macros, ...ownUses(klass).map((use) => ({ name: calledName(use), place: use.place }))];
  const inherited = calls.find(({ name = "" }) => {
    const method = klass.findMethods(name, "singleton")[0];
    return isInProject(method) && method.owner !== klass && root.findMethods(name, "singleton").includes(method);
  });
  if (inherited) {
    return { message: `${klass.name} inherits the class method ${inherited.name}`, place: inherited.place };
  }
  const asks = methods.find(({ owner, statement }) => owner !== klass && /\bself\.class\b/.test(textOf(statement)));
  return asks && { message: `its ${asks.name} asks which subclass it is`, place: asks.place };
}
