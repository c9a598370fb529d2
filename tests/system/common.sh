# shellcheck shell=bash
# The checks in this folder need more than the build. Each runs in a temporary folder.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../tools/setup.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  say "FAILED: $*"
  exit 1
}
