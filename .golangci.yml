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
          files: [$all, "!**/internal/solve/**", "!**/cutter/**", "!**/planner/**", "!**/internal/schedule/search/**"]
          deny: [{pkg: linectl/internal/solve, desc: "it is for cutter, planner and the schedule's search alone"}]
        schedule:
          files: ["**/internal/schedule/**", "**/internal/demand/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/internal/calendar$, linectl/internal/demand$, linectl/internal/plant$,
            linectl/internal/schedule$, linectl/internal/solve/, linectl/internal/words$]
        stock:
          files: ["**/internal/stock/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/planner$, linectl/internal/calendar$, linectl/internal/demand$, linectl/internal/plant$]
        ledger:
          files: ["**/internal/line/ledger/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$]
        calendar:
          files: ["**/internal/calendar/**", "**/internal/line/alarm/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        plant:
          files: ["**/internal/plant/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/planner$, linectl/internal/calendar$, linectl/internal/words$]
        parts: # None imports line, or another part.
          files: ["**/internal/line/{journal,orders,tables,coldend,sizes}/**", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/planner$, linectl/floatline$, linectl/store$, linectl/internal/calendar$, linectl/internal/plant$,
            linectl/internal/line/alarm$, linectl/internal/line/journal$, linectl/internal/line/ledger$, linectl/internal/curve$, linectl/internal/words$]
        line:
          files: ["**/internal/line/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, linectl/glass$, linectl/cutter$, linectl/planner$, linectl/floatline$, linectl/store$, linectl/internal/calendar$, linectl/internal/plant$,
            linectl/internal/line/, linectl/internal/schedule, linectl/internal/demand$, linectl/internal/stock$, linectl/internal/contain$, linectl/internal/curve$, linectl/internal/sliver$, linectl/internal/words$]
        no-io:
          files: ["**/internal/solve/**", "**/cutter/**", "**/planner/**", "**/internal/line/**", "**/internal/schedule/**", "**/internal/plant/**", "**/internal/calendar/**", "!$test"]
          deny:
            - {pkg: os, desc: solvers and rules open no file}
            - {pkg: net, desc: solvers and rules open no socket}
            - {pkg: database/sql, desc: solvers and rules open no database}
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [mosquitto, analyze]
formatters:
  enable: [gofmt, gci]
  settings:
    gci:
      sections: [standard, default, localmodule]
      custom-order: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
