"""Trajectory games as data, from which both the service's document and the peers' programmes are written."""

import math
import random
from dataclasses import dataclass, field
from typing import Any

Limits = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Wish:
    """A `satisfy` preference: limits on states, at every step or at the last."""

    limits: Limits
    is_final: bool = False

    def document(self) -> dict[str, Any]:
        return {"satisfy": relations(self.limits), "at": "final" if self.is_final else "all"}


@dataclass(frozen=True)
class Squares:
    """A `minimize` preference: for each state or control, a weight and the value that it should have."""

    terms: dict[str, tuple[float, float]]

    def document(self) -> dict[str, Any]:
        return {"minimize": [square(name, weight, target) for name, (weight, target) in self.terms.items()]}


@dataclass(frozen=True)
class Car:
    name: str
    model: str
    start: dict[str, float]
    limits: Limits
    wishes: list[Wish]
    cost: Squares
    obstacles: list[tuple[float, float, float]] = field(default_factory=list)

    def document(self) -> dict[str, Any]:
        clear = [f"(px - {x})^2 + (py - ({y}))^2 >= {radius**2}" for x, y, radius in self.obstacles]
        return {
            "name": self.name,
            "dynamics": self.model,
            "initialState": self.start,
            "constraints": relations(self.limits) + clear,
            "preferences": [preference.document() for preference in (*self.wishes, self.cost)],
        }


@dataclass(frozen=True)
class Scene:
    """Every car has the same number of wishes, and ranks its cost below them."""

    horizon: int
    time_step: float
    cars: list[Car]
    distance: float = 0

    def document(self) -> dict[str, Any]:
        apart = {"minDistance": self.distance} if self.distance else {}
        return {"horizon": self.horizon, "dt": self.time_step, "players": [car.document() for car in self.cars]} | apart


def relations(limits: Limits) -> list[str]:
    return [
        f"{name} >= {low}" if math.isinf(high) else f"{low} <= {name} <= {high}" for name, (low, high) in limits.items()
    ]


def square(name: str, weight: float, target: float) -> str:
    base = f"({name} - {target})" if target else name
    return f"{base}^2" if weight == 1 else f"{weight}*{base}^2"


def highway(seed: int, horizon: int) -> Scene:
    """Five seconds of the paper's highway: an ambulance ranks its goal above the speed limit, and two cars do not."""
    draw = random.Random(seed).uniform
    arrive = Wish({"px": (56, math.inf)}, is_final=True)
    obey = Wish({"vx": (-5.6, 5.6), "vy": (-5.6, 5.6)})
    limits: Limits = {"ax": (-3, 3), "ay": (-3, 3), "py": (-6.5, 6.5)}
    effort = Squares({"ax": (1, 0), "ay": (1, 0)})
    cars = []
    position = draw(-4, 4)
    for name, wishes in {"ambulance": [arrive, obey], "car1": [obey, arrive], "car2": [obey, arrive]}.items():
        start = {"px": round(position, 4), "py": round(draw(-3, 3), 4), "vx": round(draw(4, 5.6), 4), "vy": 0}
        cars.append(Car(name, "doubleIntegrator", start, limits, wishes, effort))
        position += draw(7, 13)
    return Scene(horizon, 5 / horizon, cars, distance=5.6)


def bicycle(seed: int, horizon: int) -> Scene:
    """An ordinary control problem: a car holds its lane at 8 m/s, and swerves round three obstacles."""
    draw = random.Random(seed).uniform
    start = {"px": 0, "py": round(draw(-0.5, 0.5), 4), "v": round(draw(6, 8), 4), "heading": 0}
    limits: Limits = {"a": (-3, 3), "steer": (-0.5, 0.5), "py": (-4, 4)}
    cost = Squares({"py": (1, 0), "v": (1, 8), "heading": (1, 0), "a": (0.1, 0), "steer": (10, 0)})
    return Scene(
        horizon, 0.1, [Car("car", "bicycle", start, limits, [], cost, [(14, 1.2, 2), (36, -1.2, 2), (60, 1.2, 2)])]
    )
