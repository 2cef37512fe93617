name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      REVS_REQUIRE_TESTDATA: "1" # A test that would skip fails instead.
      REVS_ALL_SAMPLES: "1"
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # "make compat" builds the releases from the history.
          persist-credentials: false

      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"

      # The debug adapter's test client runs in Node.js.
      - uses: actions/setup-node@v5
        with:
          node-version: 22

      - name: Restore the outside files
        id: outside
        uses: actions/cache/restore@v4
        with:
          path: ~/.cache/revs/testdata
          key: outside-${{ hashFiles('internal/testkit/outside/manifest.txt') }}
          restore-keys: outside-

      - name: Download the outside files that are missing
        run: make testdata

      # They are saved now, so that a failing test does not cost the next run a download.
      - name: Save the outside files
        if: steps.outside.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: ~/.cache/revs/testdata
          key: ${{ steps.outside.outputs.cache-primary-key }}

      - name: Lint and test, with no skips
        run: bash .ci/run

      - name: Check compatibility with every release
        if: ${{ !cancelled() }}
        run: make compat
