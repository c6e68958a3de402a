#!/bin/sh
# Runs `farsolve whatif` or `farsolve check` in shards under GNU parallel, and prints the unsharded JSON.
#
#   parallel.sh 8 whatif requests.txt --repo packages > answers.json
#
# Options for GNU parallel go in $PARALLEL. Other hosts must see the program and the files at the same paths:
#
#   PARALLEL='--sshlogin node1,node2 --workdir .' parallel.sh 64 check --repo packages
set -eu

if [ $# -lt 2 ]; then
  echo "usage: $0 SHARDS whatif FILE|check [OPTION...]" >&2
  exit 2
fi
shards=$1
shift
farsolve=${FARSOLVE:-farsolve}
parts=$(mktemp -d)
trap 'rm -rf "$parts"' EXIT

# Exit codes up to 3 come with an answer, from which merge works out the code of the whole.
seq "$shards" |
  parallel --quote --joblog "$parts/log" --results "$parts/{}.out" \
    "$farsolve" "$@" --json --jobs 1 --shard "{}/$shards" >/dev/null || true
if ! awk -v shards="$shards" 'NR > 1 && $7 >= 0 && $7 <= 3 && $8 == 0 { done++ } END { exit done != shards }' "$parts/log"; then
  echo "$0: a shard did not run to its end" >&2
  exit 3
fi
"$farsolve" merge "$parts"/*.out
