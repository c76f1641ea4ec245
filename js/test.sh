#!/usr/bin/env bash
# Installs the npm package in a new folder outside the checkout, and tests it there in Node, Chromium and workerd:
# js/test.sh [TARBALL]. Without a tarball it builds an unoptimised one.
# It needs chromium on PATH, and the command at $STILLPLOT_BIN (target/debug/stillplot).
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
tarball=$(realpath "${1:-$("$root/js/build.sh" --dev "$root/target/npm-dev" | tail -1)}")
export STILLPLOT_ROOT=$root STILLPLOT_BIN=${STILLPLOT_BIN:-$root/target/debug/stillplot}

install=(npm install --silent --no-audit --no-fund --ignore-scripts --no-package-lock)
tools=$root/target/js-tools
"${install[@]}" --prefix "$tools" @duckdb/node-api@2.0.0-r.1 @types/node@20.19.43 esbuild@0.28.2 playwright-core@1.66.1 \
    typescript@7.1.2 workerd@1.20261217.1
"$tools/node_modules/.bin/tsc" --project "$root/js"

place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT
cp -R "$root/js/tests/." "$place"
cd "$place"
echo '{"type": "module"}' >package.json
"${install[@]}" "$tarball"
"$tools/node_modules/.bin/tsc" --noEmit --strict --exactOptionalPropertyTypes --module nodenext --target es2022 usage.ts
node --test --test-reporter=spec ./*.test.js
