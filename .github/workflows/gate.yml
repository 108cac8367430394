name: Regression gate

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: make setup
      - run: .venv/bin/python -m benchmarks.gate --base "$BASE" --reference
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}

  # Written from reading the code: neither system has run it yet.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: python -m pip install --constraint constraints.txt ".[dev]"
      - run: python -m pytest tests/generators tests/reports tests/algorithms/contract/test_answers.py
        env:
          PYTHONUTF8: "1"
      - run: mwmlab check exact --seconds 10
      - run: mwmlab study quick
