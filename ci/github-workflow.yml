# For a repository with its .tariff files in contracts/. Copy to .github/workflows/tariff.yml, and set the
# repository variables TARIFF_URL (where a release's tariff-linux-x86_64 is) and TARIFF_SHA256 (from its SHA256SUMS).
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
      - env:
          TARIFF_URL: ${{ vars.TARIFF_URL }}
          TARIFF_SHA256: ${{ vars.TARIFF_SHA256 }}
        run: |
          curl --fail --silent --show-error --location --create-dirs --output "$RUNNER_TEMP/bin/tariff" "$TARIFF_URL"
          echo "$TARIFF_SHA256  $RUNNER_TEMP/bin/tariff" | sha256sum --check --strict
          chmod +x "$RUNNER_TEMP/bin/tariff"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
        id: install
      - run: tariff check contracts --format github
      - if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          TARIFF_DENY: ${{ vars.TARIFF_DENY }}
        run: tariff test contracts --format github --deny "${TARIFF_DENY:-error}"
      - if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: tariff review contracts --format github
      - if: ${{ !cancelled() && steps.install.outcome == 'success' && github.event_name == 'pull_request' }}
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: tariff diff contracts --against "$BASE" --format markdown >> "$GITHUB_STEP_SUMMARY"
