name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  make:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        target: [lint, test, docs, recheck, reproduce, installs]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: make ${{ matrix.target }}

  general:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        image: ["debian:12", "debian:13"]  # mathcomp 1 and 2
    container: ${{ matrix.image }}
    steps:
      - run: apt-get update -qq && apt-get install -y -qq make git ca-certificates
      - uses: actions/checkout@v7
      - run: bash .ci/install-coq general
      - run: make general

  formal:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/install-coq
      - run: make formal VOTERS=7
      - run: make formal-test
