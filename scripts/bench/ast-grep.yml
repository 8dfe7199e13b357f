# As near as a pattern in one file comes to mixlint's rules.
id: chained-new
language: ruby
rule:
  kind: call
  has:
    field: receiver
    kind: call
    has: { field: method, regex: "^new$" }
---
id: monkey-patch
language: ruby
rule:
  kind: class
  has: { field: name, regex: "^(Array|Hash|Integer|Object|String|Symbol)$" }
---
id: method-missing
language: ruby
rule:
  kind: method
  has: { field: name, regex: "^method_missing$" }
---
id: static-class
language: ruby
rule:
  kind: class
  has: { kind: singleton_method, stopBy: end }
  not:
    has: { kind: method, stopBy: end }
