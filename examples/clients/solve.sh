#!/usr/bin/env bash
# Solves a game with curl and prints its trajectories as CSV: solve.sh examples/highway.json
set -euo pipefail
game=${1:?usage: solve.sh GAME.json}
url=${GOOP_URL:-http://localhost:5080}

goop() {
  curl --silent --show-error --fail-with-body ${GOOP_API_KEY:+--header "Authorization: Bearer $GOOP_API_KEY"} "$@"
}

fail() {
  echo "$1" >&2
  exit 1
}

# With ?wait, one request is a whole solve. A job that takes longer is asked for again.
job=$(goop "$url/v1/jobs?wait=60" --header 'Content-Type: application/json' --data-binary "@$game") || fail "$job"
id=$(jq -r .id <<< "$job")
while [[ $(jq -r .state <<< "$job") =~ queued|running ]]; do
  job=$(goop "$url/v1/jobs/$id?wait=60") || fail "$job"
done

[ "$(jq -r .result.status <<< "$job")" = solved ] || fail "$(jq -r '.result.message // .error' <<< "$job")"
goop "$url/v1/jobs/$id/trajectories.csv"
