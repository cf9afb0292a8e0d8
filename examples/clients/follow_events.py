"""Submits a game and prints its progress as it is solved: python3 follow_events.py examples/highway.json"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import goop


def events(job_id: str) -> Iterator[tuple[str, goop.Json]]:
    """The type and data of each server-sent event. The service writes the data on one line, after the type."""
    with goop.request(f"/v1/jobs/{job_id}/events") as stream:
        kind = ""
        for line in stream:
            field, _, value = line.decode().partition(":")
            if field == "event":
                kind = value.strip()
            elif field == "data":
                yield kind, json.loads(value)


def main(game_file: Path) -> None:
    job = goop.call("/v1/jobs", game_file.read_bytes())
    for kind, data in events(job["id"]):
        if kind == "state":
            print(data["state"])
        elif kind == "progress":
            print(f"{data['fraction']:4.0%} {data['phase']}")
        elif kind == "round":
            print(f"round of {data['iterations']} iterations, complementarity {data['complementarity']}")
        elif kind == "result":
            print(goop.solved_result(data)["message"])
            return
    sys.exit(f"The stream broke off. The job goes on at /v1/jobs/{job['id']}.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
