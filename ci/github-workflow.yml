# For a repository with its .tariff files in contracts/. Copy to .github/workflows/tariff.yml, and set the
# repository variables TARIFF_GIT (the URL of tariff's repository) and TARIFF_REV (the commit to use).
# Once all index data is in the repository, set TARIFF_DENY to not-checkable: a figure that cannot be checked then fails.
name: tariff

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  contracts:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - id: cache
        uses: actions/cache@v5
        with:
          path: ~/.cargo/bin/tariff
          key: tariff-${{ runner.os }}-${{ vars.TARIFF_REV }}
      - if: steps.cache.outputs.cache-hit != 'true'
        env:
          TARIFF_GIT: ${{ vars.TARIFF_GIT }}
          TARIFF_REV: ${{ vars.TARIFF_REV }}
        run: rustup update stable && cargo install --locked --git "$TARIFF_GIT" --rev "$TARIFF_REV" tariffc
      - run: tariff check contracts --format github
      - if: ${{ !cancelled() }}
        env:
          TARIFF_DENY: ${{ vars.TARIFF_DENY }}
        run: tariff test contracts --format github --deny "${TARIFF_DENY:-error}"
      - if: ${{ !cancelled() }}
        run: tariff review contracts --format github
      - if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: tariff diff contracts --against "$BASE" --format markdown >> "$GITHUB_STEP_SUMMARY"
