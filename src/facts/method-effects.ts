import { append } from "../base/list-map.js";
import { HOOKS } from "../knowledge/vocabulary.js";
import { callSite } from "./call-site.js";
import type { MethodInProgress } from "./context.js";
import type { DefStep } from "./facts.js";
import { type OutlineBuilder, throughSend } from "./outline-builder.js";
import { positionalNames } from "./parameters.js";

export interface FinishedMethod {
  method: MethodInProgress;
  step: DefStep;
}

/**
 * Gives effects to the methods that can change a class: hooks, those with a step of their own, and
 * those that call one of these in the same file.
 */
export function attachEffects(methods: readonly FinishedMethod[], outline: OutlineBuilder, text: string): void {
  const effective = methodsWithEffects(methods);
  if (effective.size === 0) return;
  const names = new Set([...effective].map(({ name }) => name));

  for (const { method, step } of methods) {
    if (!effective.has(method)) continue;
    for (const { name, node, locals } of method.plainCalls) {
      if (!names.has(name) && name !== "super" && !HOOKS.has(method.name)) continue;
      const site = { ...throughSend(callSite(node, text), text), name };
      outline.addStep(method.sink, node, outline.callStep(site, { text, locals }));
    }
    const steps = (method.sink.steps ?? []).filter((each) => each.op !== "members").sort((a, b) => a.end - b.end);
    step.effects = { parameters: positionalNames(method.body.parameters), steps };
  }
}

function methodsWithEffects(methods: readonly FinishedMethod[]): Set<MethodInProgress> {
  const all = methods.map(({ method }) => method);
  const effective = new Set(all.filter(({ name, sink }) => sink.steps || HOOKS.has(name)));
  if (effective.size === 0) return effective;

  const callers = new Map<string, MethodInProgress[]>();
  for (const method of all) {
    for (const { name } of method.plainCalls) append(callers, name, method);
  }
  // A Set's iterator also visits what is added on the way.
  for (const { name } of effective) for (const caller of callers.get(name) ?? []) effective.add(caller);
  return effective;
}
