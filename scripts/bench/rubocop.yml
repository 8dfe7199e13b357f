# The cops nearest to mixlint's rules. From 3.4 on, RuboCop parses with Prism, its faster parser.
AllCops:
  DisabledByDefault: true
  SuggestExtensions: false
  TargetRubyVersion: 3.4
  # It takes the gem rubydex and Ruby 3.2. Without those, RuboCop warns, and the benchmark fails the row.
  UseProjectIndex: true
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
