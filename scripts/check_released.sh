#!/usr/bin/env bash
# Holds today's release build to a released commit: that commit's specs must run, its results
# folders must open, and its library example must build and run.
#
# Usage: scripts/check_released.sh COMMIT
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
built=$root/target/release
if ! git -C "$root" cat-file -e "$1^{commit}" 2>/dev/null; then
    echo "This checkout's history lacks $1, so the check against it is skipped."
    exit 0
fi
# Cargo puts the library beside the program only if it is asked for by name.
cargo build --quiet --locked --release --lib --bins --manifest-path "$root/Cargo.toml"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git -C "$root" archive "$1" | tar -x -C "$work"
cd "$work"

for spec in experiments/*.yaml; do
    name=$(basename "$spec" .yaml)
    "$built/dokulab" run "$spec" --smoke --quiet --out "smoke/$name"
    if [[ -e results/$name/runs.parquet ]]; then
        claims=$(cut -d, -f1 "results/$name/claims.csv")
        "$built/dokulab" report "results/$name" --quiet
        diff <(echo "$claims") <(cut -d, -f1 "results/$name/claims.csv")
    fi
done
CARGO_MANIFEST_DIR=$work rustc --edition 2024 examples/own_solver.rs \
    -L "dependency=$built/deps" --extern "dokulab=$built/libdokulab.rlib"
./own_solver >/dev/null
echo "the specs, results and example of $1 still work"
