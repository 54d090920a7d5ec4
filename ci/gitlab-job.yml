# For a repository with its .tariff files in contracts/. Include in .gitlab-ci.yml, and set the variables
# TARIFF_URL (where a release's tariff-linux-x86_64 is) and TARIFF_SHA256 (from its SHA256SUMS).
# Once all index data is in the repository, set TARIFF_DENY to not-checkable: a figure that cannot be checked then fails.
tariff:
  image: buildpack-deps:stable-scm
  variables:
    GIT_DEPTH: 0
  before_script:
    - curl --fail --silent --show-error --location --create-dirs --output .tariff-bin/tariff "$TARIFF_URL"
    - echo "$TARIFF_SHA256  .tariff-bin/tariff" | sha256sum --check --strict
    - chmod +x .tariff-bin/tariff
    - export PATH="$PWD/.tariff-bin:$PATH"
  # Each step runs even if one before it failed, so that all reports are there.
  script:
    - tariff review contracts --format gitlab --out code-quality.json || failed=1
    - tariff test contracts --format junit --out junit.xml --deny "${TARIFF_DENY:-error}" || failed=1
    - tariff diff contracts --against "${CI_MERGE_REQUEST_DIFF_BASE_SHA:-HEAD}" --out changes.md || failed=1
    - test -z "${failed:-}"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  artifacts:
    when: always
    expose_as: Changes
    paths: [changes.md]
    reports:
      codequality: code-quality.json
      junit: junit.xml
