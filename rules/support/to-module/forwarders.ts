/** Class methods such as `def self.call(...) = new(...).call`, which the function of that name makes needless. */
import type { Call, Method, Parameter, Use } from "mixlint/rule";
import { isPublic } from "../own-code.js";
import { textIn } from "../source-text.js";

/** Whether it does nothing but hand its own arguments, in order, to a new instance and its method of the same name. */
export function isForwarder(method: Method, target: Method, instantiations: readonly Use[]): boolean {
  const [statement, ...others] = method.body?.statements ?? [];
  if (method.how !== "def" || !isPublic(method) || !isPublic(target) || !statement || others.length > 0) return false;

  const file = method.place?.file;
  const use = instantiations.find(({ place, call }) => place.file === file && call?.start === statement.start);
  const next = use?.instance?.next;
  if (!file || !use?.call || next?.name !== method.name || next.end !== statement.end) return false;

  const parameters = method.body?.parameters ?? [];
  const passed = [use.call, next].flatMap((call: Call) => call.arguments ?? []).map((span) => textIn(file, span));
  if (parameters.length !== passed.length) return false;

  // A default of its own would be lost with it, unless the method that it calls has the same.
  const targetParameters = [target.owner.ownMethod("initialize", "instance"), target].flatMap(parameterTexts);
  return parameters.every(
    (parameter, index) =>
      waysToPass(parameter).includes(passed[index] ?? "") &&
      (!parameter.defaultValue || targetParameters.includes(textIn(file, parameter))),
  );
}

function parameterTexts(method: Method | undefined): string[] {
  const file = method?.place?.file;
  return file ? (method.body?.parameters ?? []).map((parameter) => textIn(file, parameter)) : [];
}

export function waysToPass({ kind, name }: Parameter): string[] {
  switch (kind) {
    case "keyword":
      return [`${name}: ${name}`, `${name}:`];
    case "rest":
      return [`*${name}`];
    case "keyword-rest":
      return [`**${name}`];
    case "block":
      return [`&${name}`];
    case "forward":
      return ["..."];
    default:
      return [name];
  }
}
