# Each hook is given every staged text file, since `types: [ruby]` misses config.ru and
# .jbuilder files, and mixlint passes over what is not Ruby. It runs serially, because
# each batch of files would index the whole project again.
- id: mixlint
  name: mixlint
  description: Show where a Ruby class should be a module or a mix-in.
  language: node
  entry: mixlint check
  types: [text]
  require_serial: true

- id: mixlint-fix
  name: mixlint --fix
  description: Apply mixlint's safe fixes, and show the findings that are left.
  language: node
  entry: mixlint check --fix
  types: [text]
  require_serial: true
