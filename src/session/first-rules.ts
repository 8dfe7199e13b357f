/** The rules of the first release: all that its baselines have seen, and the only ids that its plugins had to avoid. */
export const FIRST_RULES: readonly string[] = [
  "alias-chain",
  "broken-module-function",
  "chained-new",
  "core-subclass",
  "dual-interface",
  "ineffective-mixin",
  "method-missing-decorator",
  "mixin-collision",
  "monkey-patch",
  "prefer-call",
  "stateless-class",
  "static-class",
];
