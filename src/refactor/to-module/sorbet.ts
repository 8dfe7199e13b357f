/** Keeps a Sorbet `sig` true of a method whose parameters change. One that no longer matches would raise. */
import type { Code } from "../../analysis/code.js";
import { placeIn } from "../../analysis/places.js";
import type { Method } from "../../graph/model.js";
import { SORBET } from "../../knowledge/modules.js";
import { Draft } from "../draft.js";
import { sigAbove, statementOf } from "./body.js";
import type { JoinedParameter } from "./parameters.js";
import type { Plan } from "./plan.js";
import { assignmentOf } from "./state.js";

export function sigOf(method: Method | undefined): Code | undefined {
  return method && sigAbove(statementOf(method));
}

/** Gives the method's `sig`, if it has one, these parameters in place of its own. */
export function updateSig(draft: Draft, method: Method, typed: () => string[]): void {
  const links = linksOf(method);
  const list = links.length > 0 ? typed().join(", ") : "";
  const [params, result] = [paramsOf(method), links.find(({ name = "" }) => SORBET.results.has(name))];
  if (list === "") return;
  if (params?.listSpan) draft.replace(placeIn(params.file, params.listSpan), `(${list})`);
  else if (result) draft.replaceName(result, `params(${list}).${result.name}`);
}

/** `name: Type`, for a parameter of the method or of `initialize`. */
export function typedParameter(plan: Plan, method: Method, { written, kind, name }: JoinedParameter): string {
  const owner = written.parent === plan.initializer ? plan.members.initializers.at(-1) : method;
  const type = typeIn(owner, written.name);
  // A type parameter means nothing outside the `sig` that declares it.
  const isLost = owner !== method && type?.inside("call").some((call) => call.name === "type_parameter");
  const text = type && !isLost ? new Draft().print(type) : SORBET.untyped;
  return `${name}: ${written.parameterKind === "rest" && kind === "keyword" ? `T::Array[${text}]` : text}`;
}

/** `name: Type`, for the local that stands for a variable. */
export function typedLocal(plan: Plan, method: Method, variable: string, name: string): string {
  const { initializer, state } = plan;
  const write = initializer && state.accessesIn(initializer).find((each) => each.variable === variable && each.isWrite);
  const assignment = write && assignmentOf(write.code);
  const call = assignment?.value.parent;
  const declared = call?.name === "let" ? call.arguments[1] : undefined;
  if (declared) return `${name}: ${new Draft().print(declared)}`;
  // The type of a splat is that of one element.
  const written = initializer?.parameters.find(
    (p) => state.copyOf(p) === variable && !p.parameterKind?.endsWith("rest"),
  );
  return written ? typedParameter(plan, method, { written, kind: "required", name }) : `${name}: ${SORBET.untyped}`;
}

function linksOf(method: Method | undefined): Code[] {
  const links: Code[] = [];
  for (let link = sigOf(method)?.child("block")?.statements[0]; link; link = link.receiver) links.push(link);
  return links;
}

function paramsOf(method: Method | undefined): Code | undefined {
  return linksOf(method).find(({ name }) => name === "params");
}

function typeIn(method: Method | undefined, name: string | undefined): Code | undefined {
  return paramsOf(method)
    ?.arguments.find((pair) => pair.name === name)
    ?.child("value");
}
