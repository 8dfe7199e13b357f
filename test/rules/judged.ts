import { expect } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

export const asFiles = (program) => (typeof program === "string" ? { "main.rb": program } : program);

/** Each row is a kind, a program, and the symbol at fault, if any. A program must crash exactly if it has a finding. */
export async function expectRubyAgrees(rule, rows) {
  const runs = await runRubyBatch(rows.map(([, program]) => asFiles(program)));
  for (const [index, [kind, program, symbol]] of rows.entries()) {
    const { error } = runs[index];
    expect.soft(error !== undefined, `${kind}: ${error?.message ?? "no crash"}`).toBe(symbol !== undefined);
    const symbols = (await findingsOf(rule, program)).map((finding) => finding.symbol);
    expect.soft(symbols, kind).toEqual(symbol ? [symbol] : []);
  }
}
