// Run it with: node --test examples/plugin/no-fat-concern.test.mjs
import assert from "node:assert/strict";
import { test } from "node:test";
import { testExamples, testRule } from "mixlint";
import rule from "./no-fat-concern.mjs";

test("its documented examples hold", () => testExamples(rule));

test("it counts methods from every file that opens the module", async () => {
  const { findings } = await testRule(rule, {
    options: { max: 1 },
    files: {
      "billing.rb": `
module Billing
#      ^^^^^^^ no-fat-concern: 2 public methods
  def charge = :charged
end`,
      "refunds.rb": `
module Billing
  def refund = :refunded
end

class Account
  include Billing
end`,
    },
  });
  assert.equal(findings[0].suggestion.code, "module BillingExtras\n  def refund = :refunded\nend");
});

test("private methods do not count", () =>
  testRule(rule, {
    options: { max: 1 },
    code: `
module Billing
  def charge = gateway.charge
  private def gateway = Gateway
end

class Account
  include Billing
end`,
  }));
