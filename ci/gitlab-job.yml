# For a repository with its .tariff files in contracts/. Include in .gitlab-ci.yml, and set the variables
# TARIFF_GIT (the URL of tariff's repository) and TARIFF_REV (the commit to use).
# Once all index data is in the repository, set TARIFF_DENY to not-checkable: a figure that cannot be checked then fails.
tariff:
  image: rust:1
  variables:
    GIT_DEPTH: 0
  cache:
    key: tariff-$TARIFF_REV
    paths: [.tariff-bin]
  before_script:
    - export PATH="$PWD/.tariff-bin/bin:$PATH"
    - test -x .tariff-bin/bin/tariff || cargo install --locked --root .tariff-bin --git "$TARIFF_GIT" --rev "$TARIFF_REV" tariffc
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
