# The cops nearest to mixlint's rules. From 3.4 on, RuboCop parses with Prism, its faster parser.
AllCops:
  DisabledByDefault: true
  SuggestExtensions: false
  TargetRubyVersion: 3.4
Lint/DuplicateMethods:
  Enabled: true
Style/MissingRespondToMissing:
  Enabled: true
Style/MixinUsage:
  Enabled: true
Style/ModuleFunction:
  Enabled: true
Style/StaticClass:
  Enabled: true
