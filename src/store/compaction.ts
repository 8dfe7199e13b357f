/** A pack is closed once it holds this much, which bounds the cost of rewriting any one. */
export const FULL_PACK_BYTES = 4_000_000;

const SMALL_PACK_BYTES = 500_000;
const MAX_SMALL_PACKS = 8;
/** Unused facts may take this much, or half as much as those in use: enough to switch branches and back. */
const MIN_UNUSED_ALLOWANCE = 4_000_000;

export interface PackUsage {
  readonly usedBytes: number;
  readonly unusedBytes: number;
}

/** The packs to remove, once the facts in them that this run used have moved to a new one. */
export function packsToRetire<Pack extends PackUsage>(packs: readonly Pack[]): Pack[] {
  const small = packs.filter(({ usedBytes, unusedBytes }) => usedBytes + unusedBytes < SMALL_PACK_BYTES);
  const retired = new Set(small.length > MAX_SMALL_PACKS ? small : []);
  const kept = packs.filter((pack) => !retired.has(pack));

  const allowance = Math.max(MIN_UNUSED_ALLOWANCE, packs.reduce((sum, pack) => sum + pack.usedBytes, 0) / 2);
  let unused = kept.reduce((sum, pack) => sum + pack.unusedBytes, 0);
  for (const pack of kept.sort((a, b) => usedShare(a) - usedShare(b))) {
    if (unused <= allowance) break;
    retired.add(pack);
    unused -= pack.unusedBytes;
  }
  return [...retired];
}

function usedShare({ usedBytes, unusedBytes }: PackUsage): number {
  return usedBytes / (usedBytes + unusedBytes || 1);
}
