#!/usr/bin/env bash
# Generates types from the running service's OpenAPI document, compiles solve.ts against them and runs it.
# Run `npm ci` in the repository first.
set -euo pipefail
cd "$(dirname "$0")"

npx --no -- openapi-typescript "${GOOP_URL:-http://localhost:5080}/swagger/v1/swagger.json" --output generated/api.ts
npx --no -- tsc --project .
node generated/solve.js
