/** What becomes of a `method_missing` that does more than forward. */
import type { Interceptor } from "../../analysis/forwarding/interceptor.js";
import { relaysOf } from "../../analysis/forwarding/relays.js";
import type { Settings } from "../../analysis/settings.js";
import type { Draft } from "../draft.js";
import { endOfArguments } from "../to-module/call-sites.js";
import { passedOn } from "./parts.js";

/** In a mix-in, `method_missing` runs only for names that the object lacks, and leaves the rest to `super`. */
export function forwardToSuper(draft: Draft, { method }: Interceptor): void {
  for (const { via, call } of relaysOf(method)) {
    if (via !== "send") continue;
    const given = call.arguments.map((argument) => draft.print(argument));
    draft.replace({ ...call, end: endOfArguments(call) }, `super(${given.join(", ")})`);
  }
}

/**
 * A hook that sends each of the object's own methods through the old `method_missing`, under the name `intercept`.
 * The wrapper never saw the object's calls to itself, so a flag lets those pass, and the forwarded call with them.
 */
export function interceptingAll(
  draft: Draft,
  { method, routine }: Interceptor,
  object: string,
  settings: Settings,
): string[] {
  draft.replaceName(routine, "intercept");
  for (const { via, call } of relaysOf(method)) {
    const given = call.listSpan
      ? call.arguments.map((argument) => draft.print(argument))
      : routine.parameters.map(passedOn);
    if (via === "super" && method.owner.superclass?.name.includes("Delegat"))
      draft.replace(call, `public_send(${given.join(", ")})`);
  }
  const list = settings.isRubyOlderThan("2.7") ? "*args, &block" : "*args, **options, &block";
  const hook = `def self.extended(${object})
  inside = :"inside_#{${object}.__id__}"
  (${object}.class.instance_methods - Object.instance_methods - instance_methods).each do |name|
    ${object}.define_singleton_method(name) do |${list}|
      next super(${list}) if Thread.current[inside]

      begin
        Thread.current[inside] = true
        intercept(name, ${list})
      ensure
        Thread.current[inside] = nil
      end
    end
  end
end`;
  return [hook, draft.print(routine)];
}
