# shellcheck shell=bash
# For the tests that are shell scripts.

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Ends a test that cannot start on this machine. In CI, where it must run, that is a failure.
skip() {
  [[ -z ${CI:-} ]] || fail "CI must run this test, but $*"
  echo "Skipped: $*"
  exit 77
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

# Goes to a folder that is removed when the test ends, and names it in $scratch.
enter_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch" || exit
}

# Usage: follow_transcripts PAGE MPIRUN_LINE
# Runs the "$ " lines of the page's console blocks. Each must print the lines below it, in order.
follow_transcripts() {
  local line printed="" launcher=$2
  # shellcheck disable=SC2086,SC2317
  mpirun() { $launcher "$@"; }
  while IFS= read -r line; do
    if [[ $line == '$ '* ]]; then
      printed=$'\n'$(eval "${line#\$ }" 2>&1 </dev/null || true)$'\n'
      echo "$line$printed"
    elif [[ -n $line ]]; then
      [[ $printed == *$'\n'"$line"$'\n'* ]] || fail "$1 shows a line that was not printed: $line"
      printed=$'\n'${printed#*$'\n'"$line"$'\n'}
    fi
  done < <(awk '/^ *```/ { inside = /console/; indent = index($0, "`"); next }
    inside { print substr($0, indent) }' "$1")
}
