"""The result of a closed-loop run."""

from functools import cached_property

from goop.documents import Json
from goop.results.point import Point
from goop.results.solve import PointResult


class Plan(Point):
    """The solve that decided one step, counted from 1."""

    def __init__(self, document: Json, game: Json) -> None:
        super().__init__(document, game)
        self.step: int = document["step"]
        self.status: str = document["status"]
        self.seconds: float = document["seconds"]


class SimulationResult(PointResult):
    """Its players are what was driven."""

    @cached_property
    def plans(self) -> list[Plan]:
        """One for each step, and the one that failed if one did."""
        return [Plan(plan, self.game) for plan in self.document["plans"]]
