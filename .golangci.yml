version: "2"
run:
  build-tags: [crosscheck, webcheck, distcheck, compat, mutants]
linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - forbidigo
    - gocritic
    - gocyclo
    - lll
    - misspell
    - nilerr
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^testing\.(T|B|F|TB)\.Skip(f|Now)?$
          msg: call outside.Skip, which counts the skip and fails where none is allowed
    gocyclo:
      min-complexity: 30
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      locale: UK
      mode: restricted
    thelper:
      test: {begin: false}
      tb: {name: false}
  exclusions:
    generated: strict
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
