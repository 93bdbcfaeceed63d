name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # The install test clones this checkout, so the checkout must not be shallow.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          # This is the oldest version that package.json allows.
          node-version: 20
          cache: npm
      - run: bash .ci/run
