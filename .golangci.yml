version: "2"
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gochecknoinits, gocritic, misspell, nolintlint, revive, unconvert, unparam, usestdlibvars, wastedassign]
  settings:
    depguard: # The layers of docs/architecture.md. A name that ends in $ is one package, any other a prefix.
      rules:
        solve:
          files: ["**/internal/solve/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/internal/solve/]
        solvers:
          files: ["**/cutter/**", "**/planner/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter, linectl/planner, linectl/internal/solve/, linectl/internal/words$]
        above-the-solvers:
          files: [$all, "!**/internal/solve/**", "!**/cutter/**", "!**/planner/**", "!**/internal/line/schedule/**"]
          deny: [{pkg: linectl/internal/solve, desc: "it is for cutter, planner and the schedule alone"}]
        schedule:
          files: ["**/internal/line/schedule/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/planner$, linectl/internal/plant$, linectl/internal/solve/, linectl/internal/words$]
        ledger:
          files: ["**/internal/line/ledger/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$]
        rules:
          files: ["**/internal/line/**", "!**/internal/line/schedule/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/planner$, linectl/floatline$, linectl/store$, linectl/internal/line/, linectl/internal/calendar$, linectl/internal/plant$, linectl/internal/contain$, linectl/internal/curve$, linectl/internal/sliver$, linectl/internal/words$]
        no-io:
          files: ["**/internal/solve/**", "**/cutter/**", "**/planner/**", "**/internal/line/**", "!$test"]
          deny:
            - {pkg: os, desc: solvers and rules open no file}
            - {pkg: net, desc: solvers and rules open no socket}
            - {pkg: database/sql, desc: solvers and rules open no database}
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [mosquitto, analyze]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
