# shellcheck shell=bash
# For the tests that are shell scripts.

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Usage: expect STATUS TEXT COMMAND...   The command must exit so, and print TEXT on exactly one line.
expect() {
  local wanted=$1 text=$2 status=0 printed
  shift 2
  printed=$("$@" 2>&1 </dev/null) || status=$?
  printf '$ %s\n%s\n' "$*" "$printed"
  ((status == wanted)) || fail "exit status $status, not $wanted"
  (($(grep -cF -- "$text" <<<"$printed") == 1)) || fail "'$text' was not printed exactly once"
}
