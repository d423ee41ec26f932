#!/usr/bin/env bash
# Installs the package in a folder of its own, as a user would, and queries it.
# Takes anything that `npm install` takes, such as a git URL; by default, packs this checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

if [ $# -eq 0 ]; then
  (cd "$checkout" && npm pack --silent --pack-destination "$folder" >/dev/null)
  set -- --ignore-scripts "$folder"/*.tgz
fi
cd "$folder"
echo '{ "private": true, "type": "module" }' >package.json
npm install --no-audit --no-fund --prefer-offline "$@"
cp "$checkout/scripts/query-installed.js" .
node query-installed.js
