# Written for mixlint 0.1.0, with every key that it had. Nothing in this folder may be edited to make a test pass.
preset: recommended
moduleStyle: extend_self
rubyVersion: "3.1"
exclude: ["db/**"]
ignore: [generated]
inertMacros: [memoize]
ownedNamespaces: [Spree]
gemPaths: [vendor/gems]
plugins:
  - ./lint/no-manager.mjs
  - ./lint/no-helper.ts
publicApi: false
limits: { fileSize: 1000000, depth: 500, parseSeconds: 30 }
rules:
  acme/no-helper: { severity: error, suffixes: [Helper, Util] }
  stateless-class:
    allowManyMethods: true
    allowNeededInstances: true
    allowFamilies: true
    allowChildren: true
    allowMixins: true
    allowMacros: true
    allowEscaping: true
  chained-new:
    report: "class"
    allowMethodObjects: true
    allowFamilies: true
    allowChildren: true
    allowMixins: true
    allowMacros: true
    allowEscaping: true
  monkey-patch:
    allow: ["String#squish"]
    allowPolyfills: true
    allowCoreMixins: true
    reportFunctionCopies: false
  method-missing-decorator:
    spareProxies: true
  static-class:
    allow: ["Legacy::*"]
    severity: info
    allowConstantHolders: true
    allowChildren: true
    allowMixins: true
    allowMacros: true
    allowEscaping: true
  alias-chain: on
  core-subclass:
    allowClassAsValue: true
  broken-module-function: on
  ineffective-mixin: on
  mixin-collision:
    spareCooperating: true
  dual-interface:
    severity: off
  prefer-call:
    severity: off
