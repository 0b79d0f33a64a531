#!/usr/bin/env bash
# Installs apigraph in each of three ways, and runs each binary on a crate outside the checkout.
# The git install takes the last commit.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Debug builds in one shared folder, since what is tried is the packaging.
install() { cargo install --quiet --debug --target-dir "$checkout/target/install" --root "$scratch/$1" "${@:2}"; }

install path --locked --path "$checkout"
install git --locked --git "file://$checkout" apigraph

(cd "$checkout" && cargo package --quiet --workspace --allow-dirty --no-verify --target-dir "$scratch/packaged")
for archive in "$scratch"/packaged/package/*.crate; do tar -xzf "$archive" -C "$scratch"; done
schema=$(echo "$scratch"/apigraph-schema-[0-9]*)
install package --path "$(echo "$scratch"/apigraph-[0-9]*)" --config "patch.crates-io.apigraph-schema.path='$schema'"

cp -r "$checkout/fixtures/showcase" "$scratch/showcase"
cd "$scratch/showcase"
for way in path git package; do
    "$scratch/$way/bin/apigraph" model --quiet -o "$way.json"
    grep -q '"method:alloc::vec::Vec::pop"' "$way.json"
    "$scratch/$way/bin/cargo-apigraph" apigraph model --quiet | cmp - "$way.json"
    echo "$way: ok"
done
