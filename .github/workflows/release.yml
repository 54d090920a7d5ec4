# Publishes what .ci/release builds, for a tag such as v0.2.0.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    # The Linux program needs a C library at least as new as the one that it is built with.
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup update stable
      - run: .ci/release
      - run: test "v$(target/dist/tariff-linux-x86_64 --version | cut -d ' ' -f 2)" = "$GITHUB_REF_NAME"
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" target/dist/* --verify-tag --generate-notes
