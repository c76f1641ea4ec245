#!/usr/bin/env bash
# Measures the npm package beside chartjs-node-canvas: benches/compare/npm.sh [TARBALL]. Without a tarball it builds one.
# Where the peer's canvas finds no ready binary it compiles, and needs these packages of Debian:
# libcairo2-dev libpango1.0-dev libgif-dev libjpeg-dev librsvg2-dev
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
tarball=$(realpath "${1:-$("$root/js/build.sh" | tail -1)}")
place=$root/target/compare/npm
mkdir -p "$place"
rm -rf "$place/node_modules/stillplot"
cp "$root/benches/compare/npm.mjs" "$place"
npm install --silent --no-audit --no-fund --no-package-lock --prefix "$place" \
    canvas@3.2.5 chart.js@4.6.4 chartjs-node-canvas@5.0.0 "$tarball"
cd "$place"
node npm.mjs
