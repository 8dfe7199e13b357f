// @ts-check
import { defineRule } from "mixlint/rule";

/** @param {import("mixlint/rule").Place} place */
const sourceAt = ({ file, start, end }) => file.text.slice(start, end);

export default defineRule({
  id: "no-fat-concern",
  summary: "A mix-in with many public methods is several mix-ins.",
  docs: {
    why: "Every public method of a mix-in becomes part of each host's interface, whether the host needs it or not.",
    flagged: `module Billing
  def charge = :charged
  def refund = :refunded
  def invoice = :sent
  def remind = :reminded
end

class Account
  include Billing
end`,
    preferred: `module Charging
  def charge = :charged
  def refund = :refunded
end

module Invoicing
  def invoice = :sent
  def remind = :reminded
end

class Account
  include Charging
  include Invoicing
end`,
  },
  options: {
    max: { description: "The most public methods that a mix-in may have.", default: 3 },
  },

  check({ declarations, options, report, spare }) {
    for (const concern of declarations) {
      const [definition] = concern.definitions;
      if (concern.kind !== "module" || concern.origin !== "project" || !definition) continue;

      const methods = concern.methods.filter(
        ({ how, side, visibility }) => how === "def" && side === "instance" && visibility === "public",
      );
      if (methods.length <= options.max) continue;
      if (concern.mixedInto.length === 0) {
        spare(concern, { message: "nothing mixes it in" });
        continue;
      }

      report({
        subject: concern,
        place: definition.place,
        message: `${concern.name} gives its hosts ${methods.length} public methods, and the limit is ${options.max}.`,
        related: concern.mixedInto.map(({ host, place }) => ({ place, message: `mixed into ${host.name}` })),
        suggest() {
          const surplus = methods.slice(options.max).flatMap(({ statement }) => statement ?? []);
          return {
            summary: "Move some of them to a mix-in of their own.",
            code: `module ${concern.shortName}Extras\n${surplus.map((each) => `  ${sourceAt(each)}\n`).join("")}end`,
          };
        },
      });
    }
  },
});
