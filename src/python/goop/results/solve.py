"""The result of one solve."""

from __future__ import annotations

from collections.abc import Iterator

from goop.documents import Json
from goop.model.expressions import Expression
from goop.results.point import Point
from goop.results.result import Result
from goop.texts import hint


class PointResult(Result, Point):
    """A result that has players."""

    def __init__(self, document: Json, game: Json, job_id: str) -> None:
        Result.__init__(self, document, game, job_id)
        Point.__init__(self, document, game)

    def _summary(self) -> Iterator[str]:
        return Point._summary(self)


class Sensitivity(Point):
    """The derivative of the equilibrium by one parameter or initial state. Trust it only if it is `smooth`."""

    def __init__(self, document: Json, answer: SolveResult) -> None:
        players = [_with_preference_names(player, answer) for player in document.get("players") or []]
        super().__init__(document | {"players": players}, answer.game)
        self.to: str = document["to"]
        self.smooth: bool = document["smooth"]
        for player in self.players:
            player.time_step = answer.players[player].time_step


class SolveResult(PointResult):
    """An equilibrium if it is `solved`, and otherwise the best point that was reached."""

    @property
    def alternatives(self) -> list[Point]:
        """The other equilibria that `starts` found."""
        return [Point(other, self.game) for other in self.document.get("alternatives") or []]

    @property
    def statistics(self) -> Json:
        """`unknowns`, `iterations` and `seconds`."""
        return dict(self.document.get("statistics") or {})

    def sensitivity(self, to: Expression | str) -> Sensitivity:
        """The derivatives by one of the `sensitivities` that the solve was asked for."""
        found = {each["to"]: each for each in self.document.get("sensitivities") or []}
        if str(to) not in found:
            advice = hint(to, found) or " Solve with sensitivities=[...], and check the status."
            raise KeyError(f"This result has no sensitivity to {str(to)!r}.{advice}")
        return Sensitivity(found[str(to)], self)


def _with_preference_names(derivatives: Json, answer: SolveResult) -> Json:
    pairs = zip(answer.players[derivatives["name"]].preferences, derivatives.get("preferences") or [], strict=False)
    return derivatives | {"preferences": [{"name": preference.name, "value": value} for preference, value in pairs]}
