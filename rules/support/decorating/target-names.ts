/** The names by which a decorator knows the object that it wraps. */
import type { Declaration, Parameter } from "mixlint/rule";
import { textIn, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { assignmentsOf, variableBehind } from "./handed-object.js";

/** The variables and readers that stand for the wrapped object. */
export function targetNames(
  klass: Declaration,
  forwarding: Forwarding,
  methods: readonly WrittenMethod[],
): Set<string> {
  const written = forwarding.targets.filter((name) => /^@?\w+$/.test(name));
  const names = new Set(written.flatMap((name) => [variableBehind(klass, name) ?? name, name]));
  if (forwarding.kind === "delegator") {
    // `@user = user; super(user)` keeps a second name for the same object.
    const initializer = methods.findLast(({ name }) => name === "initialize");
    const handed = initializer && parameterGivenToSuper(initializer);
    const list = initializer?.body?.supers[0]?.argumentList;
    const variable = initializer && list && /^\(?(@\w+)\)?$/.exec(textIn(initializer.statement.file, list))?.[1];
    if (variable) names.add(variable);
    for (const { name, value } of initializer?.body?.variables ?? []) {
      if (handed && value?.kind === "local" && value.name === handed.name) names.add(name);
    }
  }
  for (const method of methods) {
    const [only, ...rest] = method.how === "def" ? (method.body?.statements ?? []) : [];
    const returned = only && rest.length === 0 ? textIn(method.statement.file, only) : method.aliasOf;
    if (names.has(returned ?? variableBehind(klass, method.name) ?? "")) names.add(method.name);
  }
  return names;
}

/** The parameter of `initialize` that is the wrapped object itself. */
export function handedParameter(
  forwarding: Forwarding,
  initializer: WrittenMethod,
  names: ReadonlySet<string>,
): Parameter | undefined {
  const assignment = [...names]
    .flatMap((name) => assignmentsOf(initializer.owner, name))
    .find(({ method, parameter, place }) => method === initializer && !textOf(place).match(`${parameter}[.[]`));
  const parameter = initializer.body?.parameters.find(({ name }) => name === assignment?.parameter);
  const hasForwardingParent = forwarding.kind === "delegator" || initializer.owner.superclass?.origin === "project";
  const handed = parameter ?? (hasForwardingParent ? parameterGivenToSuper(initializer) : undefined);
  return handed && !isReassigned(handed, initializer) ? handed : undefined;
}

/** After `list = list.to_a`, the object that is wrapped is not the one that was handed over. */
function isReassigned({ name }: Parameter, { body, statement }: WrittenMethod): boolean {
  const assignment = new RegExp(`^${name} *(?:\\|\\|)?=[^=~]`);
  return body?.statements.some((span) => assignment.test(textIn(statement.file, span))) ?? false;
}

function parameterGivenToSuper({ body, statement }: WrittenMethod): Parameter | undefined {
  const list = body?.supers[0]?.argumentList;
  const written = list && textIn(statement.file, list).replace(/[()\s]/g, "");
  // `@user = user; super(@user)`.
  const given =
    body?.variables.find(({ name, value }) => name === written && value?.kind === "local")?.value?.name ?? written;
  const parameter = list ? body?.parameters.find(({ name }) => name === given) : body?.supers[0] && body.parameters[0];
  return parameter?.kind === "rest" ? undefined : parameter;
}
