#!/usr/bin/env bash
# Installs dokulab from the checkout, from its git URL and from its packaged crate, and has each
# binary run `init` and `run` in an empty folder. The three share the checkout's built dependencies.
#
# Usage: scripts/check_install.sh [path|git|package]...   (default: all three)
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ways=("$@")
((${#ways[@]})) || ways=(path git package)

for way in "${ways[@]}"; do
    case $way in
    path) from=(--path "$root") ;;
    git) from=(--git "file://$root") ;;
    package)
        cargo package --quiet --no-verify --allow-dirty --manifest-path "$root/Cargo.toml" --target-dir "$work"
        tar -xzf "$work"/package/dokulab-*.crate -C "$work"
        unpacked=$(echo "$work"/dokulab-*)
        test ! -e "$unpacked/results"
        from=(--path "$unpacked")
        ;;
    *) echo "unknown way to install: $way" >&2 && exit 2 ;;
    esac
    cargo install --quiet --locked --target-dir "$root/target" --root "$work/$way-root" "${from[@]}"
    mkdir "$work/$way-empty"
    (
        cd "$work/$way-empty"
        PATH=$work/$way-root/bin:$PATH
        dokulab --quiet run "$(dokulab --quiet init)"
        dokulab --quiet run --smoke "$(dokulab --quiet init csp_vs_relaxation)"
        test -s results/experiment/report.html
    )
    echo "installed from $way, and ran"
done
