"""One rank of a scene as a multiple-shooting programme, in the order of stages that Fatrop needs."""

import itertools
import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import casadi

from scenes import Car, Scene, Wish

# A variable's or a row's name, and its stage.
Label = tuple[str, int]

CONTROLS = {"doubleIntegrator": ("ax", "ay"), "bicycle": ("a", "steer")}
WHEELBASE = 2.7


@dataclass(frozen=True)
class Bounded:
    label: Label
    expression: Any
    low: float
    high: float


def step(car: Car, now: dict[str, Any], length: float) -> dict[str, Any]:
    """The states after one step, integrated as the service does: exactly, or by the classical Runge-Kutta rule."""
    if car.model == "doubleIntegrator":
        return {
            **{
                f"p{axis}": now[f"p{axis}"] + length * (now[f"v{axis}"] + length / 2 * now[f"a{axis}"]) for axis in "xy"
            },
            **{f"v{axis}": now[f"v{axis}"] + length * now[f"a{axis}"] for axis in "xy"},
        }

    curvature = casadi.tan(now["steer"]) / WHEELBASE
    after = {name: now[name] for name in car.start}
    rates = dict.fromkeys(car.start, 0.0)
    for reach, weight in ((0, 1), (0.5, 2), (0.5, 2), (1, 1)):
        speed, heading = (now[name] + reach * length * rates[name] for name in ("v", "heading"))
        rates = {
            "px": speed * casadi.cos(heading),
            "py": speed * casadi.sin(heading),
            "v": now["a"],
            "heading": speed * curvature,
        }
        after = {name: after[name] + weight * length / 6 * rates[name] for name in after}
    return after


class Programme:
    """Minimizes the sum of the cars' preferences of one rank. The cars are coupled only by their distance, so that
    is an equilibrium of the rank.

    Rows labelled in `starts` take the initial states as bounds, and variables in `totals` the caps on earlier ranks.
    """

    def __init__(self, scene: Scene, rank: int) -> None:
        self._scene = scene
        self._parts: dict[tuple[int, str], list[Bounded]] = defaultdict(list)
        self.starts: list[Label] = []
        self.totals: list[Label] = []
        paths = [self._drive(car) for car in scene.cars]
        self._keep_apart(paths)
        for earlier, (car, path) in itertools.product(range(rank), zip(scene.cars, paths, strict=True)):
            self.totals.append(self._total(self._slacks(car, path, car.wishes[earlier])))
        self.costs = [self._cost(car, path, rank) for car, path in zip(scene.cars, paths, strict=True)]
        self.variables = self._in_order("state", "control")
        self.rows = self._in_order("motion", "path")

    def _in_order(self, *kinds: str) -> list[Bounded]:
        return [each for key in itertools.product(range(self._scene.horizon + 1), kinds) for each in self._parts[key]]

    def _add(self, kind: str, label: Label, expression: Any, low: float, high: float = math.inf) -> Any:
        self._parts[label[1], kind].append(Bounded(label, expression, low, high))
        return expression

    def _variable(self, kind: str, label: Label, low: float = -math.inf, high: float = math.inf) -> Any:
        return self._add(kind, label, casadi.SX.sym(label[0]), low, high)

    def _drive(self, car: Car) -> list[dict[str, Any]]:
        """At each stage, the car's states and the controls that take it to the next."""
        path: list[dict[str, Any]] = [{} for _ in range(self._scene.horizon + 1)]
        for stage, now in enumerate(path):
            for name in car.start:
                limits = car.limits.get(name, ()) if stage > 0 else ()
                now[name] = self._variable("state", (f"{car.name}.{name}", stage), *limits)
            for name in CONTROLS[car.model] if stage < self._scene.horizon else ():
                now[name] = self._variable("control", (f"{car.name}.{name}", stage), *car.limits[name])
            for x, y, radius in car.obstacles if stage > 0 else ():
                self._add("path", (f"{car.name} {x}", stage), (now["px"] - x) ** 2 + (now["py"] - y) ** 2, radius**2)
        for name in car.start:
            self.starts.append((f"{car.name}.{name} starts", 0))
            self._add("path", self.starts[-1], path[0][name], 0, 0)
        for stage, (now, later) in enumerate(itertools.pairwise(path)):
            for name, value in step(car, now, self._scene.time_step).items():
                self._add("motion", (f"{car.name}.{name}", stage), later[name] - value, 0, 0)
        return path

    def _keep_apart(self, paths: list[list[dict[str, Any]]]) -> None:
        for pair, (one, other) in enumerate(itertools.combinations(paths, 2)):
            for stage in range(1, len(one)):
                squared = sum((one[stage][axis] - other[stage][axis]) ** 2 for axis in ("px", "py"))
                self._add("path", (f"pair {pair}", stage), squared, self._scene.distance**2)

    def _slacks(self, car: Car, path: list[dict[str, Any]], wish: Wish) -> dict[Label, Any]:
        """A slack is a control of the stage before its state, since Fatrop's last stage can have none."""
        slacks = {}
        stages = range(self._scene.horizon)
        for stage, (name, (low, high)) in itertools.product(
            stages[-1:] if wish.is_final else stages, wish.limits.items()
        ):
            label = (f"{car.name} misses {name}", stage)
            slacks[label] = self._variable("control", label, 0)
            reached = step(car, path[stage], self._scene.time_step)[name]
            self._add("path", (f"{label[0]} from below", stage), reached + slacks[label], low)
            if math.isfinite(high):
                self._add("path", (f"{label[0]} from above", stage), slacks[label] - reached, -high)
        return slacks

    def _total(self, slacks: dict[Label, Any]) -> Label:
        """The variable that holds their sum. A row may see one stage only, so a state carries the sum along."""
        label = next(iter(slacks))
        if len(slacks) == 1:
            return label
        name = f"{label[0]} so far"
        carried = 0
        for stage in range(self._scene.horizon):
            added = carried + sum(slack for (_, own), slack in slacks.items() if own == stage)
            carried = self._variable("state", (name, stage + 1))
            self._add("motion", (name, stage), carried - added, 0, 0)
        return name, self._scene.horizon

    def _cost(self, car: Car, path: list[dict[str, Any]], rank: int) -> Any:
        if rank < len(car.wishes):
            return sum(self._slacks(car, path, car.wishes[rank]).values())
        return sum(
            weight * (now[name] - target) ** 2
            for name, (weight, target) in car.cost.terms.items()
            for now in (path[1:] if name in car.start else path[:-1])
        )
