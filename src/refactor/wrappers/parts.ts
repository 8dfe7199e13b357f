/** Small pieces of Ruby that several suggestions need. */
import type { Code } from "../../analysis/code.js";
import type { Settings } from "../../analysis/settings.js";
import { enclosed, symbolLiteral } from "../write.js";

const SPREADS: Partial<Record<NonNullable<Code["parameterKind"]>, string>> = {
  rest: "*",
  "keyword-rest": "**",
  block: "&",
};

/** The argument that passes a parameter on. */
export function passedOn({ parameterKind = "required", name = "" }: Code): string {
  if (parameterKind === "forward") return "...";
  return parameterKind === "keyword" ? `${name}: ${name}` : (SPREADS[parameterKind] ?? "") + name;
}

/** A method that takes anything, in the project's Ruby. `body` is given the list that passes it all on. */
export function passingAll(name: string, body: (list: string) => string, settings: Settings): string {
  if (!settings.isRubyOlderThan("2.7.3")) return enclosed(`def ${name}(...)`, body("..."));
  const mark = keywordsMark(symbolLiteral(name.replace(/^self\./, "")), name.startsWith("self."), settings);
  return `${enclosed(`def ${name}(*args, &block)`, body("*args, &block"))}\n${mark}`;
}

/** The statement that has a method's `*args` carry keywords on. */
export function keywordsMark(symbol: string, isSingleton: boolean, settings: Settings): string {
  const mark = isSingleton ? `singleton_class.send(:ruby2_keywords, ${symbol})` : `ruby2_keywords(${symbol})`;
  return settings.isRubyOlderThan("2.7") ? `${mark} if respond_to?(:ruby2_keywords, true)` : mark;
}
