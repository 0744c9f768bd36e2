# Puts each pull request to the gate. Copy it to .github/workflows/check.yml.
# The files and the policy are those of kbctl.yaml in the branch that is merged into.
name: Check the ontology

on: pull_request

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      # This is the merge of the pull request, and its first parent is the base.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
          persist-credentials: false
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      # Name a version here, so that the verdicts change only when you choose.
      - name: Install kbctl
        run: go install github.com/kbctl/kbctl/cmd/kbctl@latest
      - name: Mark the lines at fault
        run: kbctl check --against HEAD^1 --timeout 10m --format github
      # The step above gives the verdict and any error.
      - name: Write the summary
        if: ${{ !cancelled() }}
        run: kbctl check --against HEAD^1 --timeout 10m --format markdown >>"$GITHUB_STEP_SUMMARY" 2>/dev/null || true
