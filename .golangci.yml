version: "2"

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # The packages form layers, listed here from the bottom. Each rule names what a
      # layer may take from this module; tests may import from anywhere. In a lax list
      # the longest matching prefix wins, and a final $ asks for an exact match.
      rules:
        model:
          list-mode: lax
          files: ["${base-path}/kb/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
          deny: &above
            - pkg: github.com/kbctl/kbctl
              desc: a package imports only from the layers below its own
        syntax:
          list-mode: lax
          files: ["${base-path}/internal/syntax/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
            - github.com/kbctl/kbctl/internal/syntax
          deny: *above
        engines:
          list-mode: lax
          files: ["${base-path}/internal/reason/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
            - github.com/kbctl/kbctl/internal/syntax
            - github.com/kbctl/kbctl/internal/reason
          deny: *above
        lint:
          list-mode: lax
          files: ["${base-path}/internal/lint/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
            - github.com/kbctl/kbctl/internal/syntax
            - github.com/kbctl/kbctl/internal/sparql
          deny: *above
        schema:
          list-mode: lax
          files: ["${base-path}/migrations/**", "${base-path}/queries/**", "!$test"]
          deny: *above
        store:
          list-mode: lax
          files: ["${base-path}/db/**", "${base-path}/internal/store/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
            - github.com/kbctl/kbctl/internal/syntax
            - github.com/kbctl/kbctl/internal/heap
            - github.com/kbctl/kbctl/internal/store
            - github.com/kbctl/kbctl/internal/reason/module # which is syntax alone, for the index
            - github.com/kbctl/kbctl/internal/verdict
            - github.com/kbctl/kbctl/migrations
            - github.com/kbctl/kbctl/db
          deny:
            - pkg: github.com/kbctl/kbctl
              desc: the store never sees a reasoner, a plugin or a layer above them
        plugin-interface:
          list-mode: lax
          files: ["${base-path}/plugins/*.go", "!$test"]
          deny:
            - pkg: github.com/kbctl/kbctl/plugins/
              desc: the plugin interface knows no plugin
        plugins:
          list-mode: lax
          files: ["${base-path}/plugins/**", "${base-path}/internal/release/**", "!$test"]
          allow:
            - github.com/kbctl/kbctl/kb
            - github.com/kbctl/kbctl/internal/syntax
            - github.com/kbctl/kbctl/internal/reason
            - github.com/kbctl/kbctl/internal/release
            - github.com/kbctl/kbctl/internal/lint
            - github.com/kbctl/kbctl/plugins
          deny: *above
        gate:
          list-mode: lax
          files: ["${base-path}/internal/gate/**", "${base-path}/internal/verdict/**", "!$test"]
          deny:
            - { pkg: github.com/kbctl/kbctl/internal/store, desc: the gate knows no database }
            - { pkg: github.com/kbctl/kbctl/internal/repo, desc: the gate knows no database }
            - { pkg: os, desc: the gate knows no files }
        workflows:
          list-mode: lax
          files: ["${base-path}/internal/repo/**", "!$test"]
          deny:
            - pkg: github.com/kbctl/kbctl/internal/web
              desc: the review page is built on the workflows
            - pkg: github.com/kbctl/kbctl/internal/jobs
              desc: the workers are built on the workflows
        below-commands:
          list-mode: lax
          files: ["${base-path}/internal/**", "!$test"]
          deny:
            - pkg: github.com/kbctl/kbctl/cmd
              desc: commands are the top layer
        pure-reasoning:
          list-mode: lax
          files: ["${base-path}/plugins/**", "${base-path}/internal/reason/**", "${base-path}/internal/release/**", "!$test"]
          deny:
            - { pkg: github.com/jackc, desc: reasoning code never sees SQL }
            - { pkg: database/sql, desc: reasoning code never sees SQL }
            - { pkg: github.com/kbctl/kbctl/db, desc: reasoning code never sees SQL }
            - { pkg: os, desc: reasoning code never sees files }
            - { pkg: io/ioutil, desc: reasoning code never sees files }
            - { pkg: flag, desc: reasoning code never sees flags }
            - { pkg: github.com/urfave/cli, desc: reasoning code never sees flags }
  exclusions:
    rules:
      - linters: [revive] # a command's Usage says what it does
        source: '^func \w+Command\(.*\) \*cli\.Command'
      - linters: [errcheck]
        source: '^\s*defer .*\.Close\(.*\)'

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/kbctl/kbctl]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
