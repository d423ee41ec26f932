#!/usr/bin/env bash
# Installs the package into a copy of the example, as a user would, and tries each way of using it.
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
cp -R "$checkout"/examples/volunteers/{src,test,package.json,tsconfig.json,charity-graph.config.js} .
cp -R "$checkout/scripts/installed" .
# The example names the package's peers. Without that, npm must install them by itself.
npm pkg delete dependencies
npm install --no-audit --no-fund --prefer-offline "$@"

# A second file in one process has modules of its own, beside Node's own of the first.
cp test/volunteers.test.js test/again.test.js
npm test -- --roots test --runInBand
# The example's migration is a drafted one, so there is nothing left to draft.
npx charity-graph migration create volunteers | grep 'Nothing was written'
npx tsc -p installed
npx jest --roots installed --testMatch '**/*.test.cjs'
node installed/one-copy.cjs
node installed/back-up.js
node installed/serve.js

# A feature that was written against an earlier release works with no change.
for example in "$checkout"/test/fixtures/example-*; do
  rm -rf src test dist
  cp -R "$example"/{src,test,tsconfig.json,charity-graph.config.js} .
  npm test -- --roots test
done
