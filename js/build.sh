#!/usr/bin/env bash
# Builds the npm package: js/build.sh [--dev] [OUT_DIR]. It prints the tarball's path last.
# --dev is unoptimised: quick to build, and large and slow to run.
set -euo pipefail

profile=wasm folder=wasm
if [ "${1:-}" = --dev ]; then profile=dev folder=debug; shift; fi
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/target/npm}"
out=$(cd "${1:-$root/target/npm}" && pwd)
cd "$root"

target=wasm32-unknown-unknown
most_bytes=5000000

if [ -z "${WASM_RUST:-}" ] && [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    WASM_RUST=$root/target/wasm-rust
    if [ ! -x "$WASM_RUST/bin/cargo" ]; then
        if ! command -v micromamba >/dev/null; then
            echo "error: Rust has no target $target. Run \`rustup target add $target\`, or install micromamba." >&2
            exit 1
        fi
        micromamba create --yes --quiet --prefix "$WASM_RUST" --channel conda-forge rust=1.96 "rust-std-$target" >&2
    fi
fi
[ -z "${WASM_RUST:-}" ] || PATH=$WASM_RUST/bin:$PATH

# The stack is as large as the command's, so that what draws there draws here.
RUSTFLAGS="-C target-feature=+simd128" cargo rustc --locked --package stillplot-js --target $target \
    --profile $profile --target-dir target/wasm -- -C link-arg=-zstack-size=$((8 << 20)) \
    -C strip=debuginfo -C link-arg=--compress-relocations

package=target/wasm/package-$profile
rm -rf $package && mkdir -p $package/licenses
cp -R js/package.json js/README.md js/lib LICENSE $package
cp fonts/LICENSE-* assets/*/LICENSE* $package/licenses
node js/pack/maps.js assets/maps $package/lib
wasm_opt=
if [ $profile = wasm ]; then
    npm install --silent --no-audit --no-fund --ignore-scripts --no-package-lock --prefix target/binaryen binaryen@132.0.0
    wasm_opt=target/binaryen/node_modules/.bin/wasm-opt
fi
node js/pack/module.js target/wasm/$target/$folder/stillplot_js.wasm $package/lib/stillplot.wasm $wasm_opt
tarball=$out/$(cd $package && npm pack --silent --pack-destination "$out")

bytes=$(($(tar -c -C $package --exclude lib/maps . | gzip -9 | wc -c)))
echo "Gzipped, the package is $bytes bytes, and $(($(wc -c <"$tarball"))) with the fine maps that load apart." >&2
if [ $profile = wasm ] && [ "$bytes" -ge $most_bytes ]; then
    echo "error: without them it must stay under $most_bytes bytes." >&2
    exit 1
fi
echo "$tarball"
