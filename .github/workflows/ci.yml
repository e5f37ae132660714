name: CI

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    strategy:
      fail-fast: false
      matrix:
        system: ["debian:12", "debian:13", "ubuntu:24.04"]
    name: ${{ matrix.system }}
    runs-on: ubuntu-24.04
    container:
      image: ${{ matrix.system }}
      # Tests kill processes, and something must reap them.
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  actionlint:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: docker://rhysd/actionlint:1.7.12
