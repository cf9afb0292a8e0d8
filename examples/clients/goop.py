"""What the Python examples share: requests to the service at GOOP_URL, with GOOP_API_KEY if that is set."""

import json
import os
import sys
from http.client import HTTPResponse
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

URL = os.environ.get("GOOP_URL", "http://localhost:5080")

Json = dict[str, Any]


def request(path: str, body: bytes | None = None) -> HTTPResponse:
    """Gets `path`, or posts `body` to it. A refusal ends the program with the service's explanation."""
    headers = {"Content-Type": "application/json"}
    if key := os.environ.get("GOOP_API_KEY"):
        headers["Authorization"] = f"Bearer {key}"
    try:
        return urlopen(Request(URL + path, body, headers), timeout=90)
    except HTTPError as refusal:
        sys.exit(f"The service answered {refusal.code}: {refusal.read().decode()}")
    except URLError as error:
        sys.exit(f"Cannot reach {URL}: {error.reason}")


def call(path: str, body: bytes | None = None) -> Json:
    with request(path, body) as response:
        return json.load(response)


def solve(game: bytes) -> Json:
    """The finished job. With ?wait one request is a whole solve; a job that takes longer is asked for again."""
    job = call("/v1/jobs?wait=60", game)
    while job["state"] in ("queued", "running"):
        job = call(f"/v1/jobs/{job['id']}?wait=60")
    return job


def solved_result(job: Json) -> Json:
    """The job's result. Anything short of a checked equilibrium ends the program with the reason."""
    if job.get("status") != "solved":
        sys.exit(job.get("error") or job["result"]["message"])
    return job["result"]
