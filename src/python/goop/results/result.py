"""What every kind of result has."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from goop.documents import Json
from goop.errors import UnsolvedError
from goop.texts import printable

ResultType = TypeVar("ResultType", bound="Result")


class Result:
    """Look at `status` first: only "solved" is a checked equilibrium. `document` is what the service sent."""

    def __init__(self, document: Json, game: Json, job_id: str) -> None:
        self.document = document
        self.game = game
        self.job_id = job_id
        self.status: str = document["status"]
        self.message: str = document.get("message", "")
        self.warnings: list[str] = document.get("warnings", [])

    def __repr__(self) -> str:
        lines = [self.headline, *(f"Warning: {warning}" for warning in self.warnings), *self._summary()]
        return "\n".join(map(printable, lines))

    @property
    def solved(self) -> bool:
        return self.status == "solved"

    @property
    def headline(self) -> str:
        """The status and its message, which often starts with the same word."""
        return f"{self.status}: {self.message.removeprefix(f'{self.status.capitalize()}: ')}"

    def require_solved(self: ResultType) -> ResultType:
        """Gives this result, or raises `UnsolvedError` with the reason."""
        if not self.solved:
            raise UnsolvedError(self)
        return self

    def _summary(self) -> Iterable[str]:
        return []
