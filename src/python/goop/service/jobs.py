"""One job, from its submission to its result."""

import contextlib
import uuid
from collections.abc import Callable
from typing import TypeVar

from goop.documents import Json
from goop.errors import Cancelled, GoopError, InvalidGameError, ServiceError
from goop.results.result import Result
from goop.service.connection import Connection
from goop.service.progress import Progress, ProgressLine
from goop.service.requests import Request

ResultType = TypeVar("ResultType", bound=Result)

# A job that ends within the first wait takes one request, and shows no progress.
FIRST_WAIT_SECONDS = 0.5
LATER_WAIT_SECONDS = 0.25
CANCEL_WAIT_SECONDS = 30


def run(
    connection: Connection,
    route: str,
    request: Request,
    kind: type[ResultType],
    progress: bool | Callable[[Progress], object] | None,
) -> ResultType:
    """Submits a request and waits for its result. Whatever ends the wait early also cancels the job."""
    body = request.encode()
    headers = {"Idempotency-Key": uuid.uuid4().hex}
    line = ProgressLine(progress)
    job: Json | None = None

    def cancel() -> ResultType | None:
        # An interrupted submit has no id yet. Repeating it under its key finds the job, and makes no second one.
        known = job or connection.request("POST", route, body, headers)
        ended = connection.request("POST", f"/v1/jobs/{known['id']}/cancel?wait={CANCEL_WAIT_SECONDS}")
        return kind(ended["result"], request.game, ended["id"]) if "result" in ended else None

    try:
        job = dict(connection.request("POST", f"{route}?wait={FIRST_WAIT_SECONDS}", body, headers))
        while job["state"] in ("queued", "running"):
            line.show(_progress_of(job))
            job = dict(connection.request("GET", f"/v1/jobs/{job['id']}?wait={LATER_WAIT_SECONDS}"))
    except InvalidGameError as refusal:
        raise request.explain(refusal.errors) from None
    except ServiceError:
        raise
    except BaseException as interruption:
        found = None
        with contextlib.suppress(GoopError):
            found = cancel()
        if isinstance(interruption, KeyboardInterrupt):
            raise Cancelled(found) from None
        raise
    finally:
        line.wipe()

    if job["state"] == "failed":
        raise ServiceError(f"The service could not run job {job['id']}: {job['error']}")
    return kind(job["result"], request.game, job["id"])


def _progress_of(job: Json) -> Progress:
    reached = job["progress"]
    return Progress(job["state"] if job["state"] == "queued" else reached["phase"], reached["fraction"])
