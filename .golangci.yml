version: "2"
run:
  build-tags: [crosscheck, webcheck, distcheck]
linters:
  default: standard
  enable: [bodyclose, errorlint, gocritic, gocyclo, misspell, nilerr, revive, thelper, unconvert, unparam, usestdlibvars]
  settings:
    gocyclo:
      min-complexity: 30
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
