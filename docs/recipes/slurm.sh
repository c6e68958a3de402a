#!/bin/sh
# Runs `farsolve whatif` or `farsolve check` as a Slurm job array, waits, and prints the unsharded JSON.
#
#   slurm.sh 64 whatif requests.txt --repo packages > answers.json
#
# Run it in a folder that all nodes share. sbatch takes options from the environment, such as $SBATCH_PARTITION.
set -eu

if [ $# -lt 2 ]; then
  echo "usage: $0 SHARDS whatif FILE|check [OPTION...]" >&2
  exit 2
fi
shards=$1
shift
farsolve=${FARSOLVE:-farsolve}
parts=$(mktemp -d farsolve-shards.XXXXXX)

# Exit codes up to 3 come with an answer, from which merge works out the code of the whole.
cat >"$parts/task.sh" <<'TASK'
#!/bin/sh
parts=$1
shift
"$@" --json --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  >"$parts/$SLURM_ARRAY_TASK_ID.json"
[ $? -le 3 ]
TASK
if ! sbatch --wait --job-name farsolve --array "1-$shards" --output "$parts/%a.log" \
  "$parts/task.sh" "$parts" "$farsolve" "$@" >&2; then
  echo "$0: a shard did not run to its end; see $parts" >&2
  exit 3
fi
trap 'rm -rf "$parts"' EXIT
"$farsolve" merge "$parts"/*.json
