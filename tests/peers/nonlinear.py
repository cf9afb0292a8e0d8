"""Fatrop, and CasADi's SQP method with qrqp, on scenes."""

import contextlib
import tempfile
from dataclasses import dataclass, field
from typing import Any

import casadi

from runs import LOOP_STEPS, Run
from scenes import Scene
from shooting import CONTROLS, Label, Programme, step

# An interior-point method needs some room under the cap on a finished rank.
ROOM = 1e-6

Method = tuple[str, dict[str, Any]]


def fatrop(**options: Any) -> Method:
    settings = {"print_level": 0, "max_iter": 500, "tol": 1e-8, "mu_init": 0.1} | options
    return "fatrop", {"structure_detection": "auto", "fatrop": settings}


QUIET = {"print_header": False}
FATROP_WARM = fatrop(mu_init=1e-6, warm_start_init_point=True)
SQP_OPENER: Method = ("ipopt", {"ipopt": {"print_level": 0, "sb": "yes", "tol": 1e-8}})
SQP: Method = (
    "sqpmethod",
    QUIET
    | {"print_iteration": False, "print_status": False, "max_iter": 20, "tol_pr": 1e-8, "tol_du": 1e-8}
    | {"qpsol": "qrqp", "qpsol_options": QUIET | {"print_iter": False, "print_info": False, "error_on_fail": False}},
)


@dataclass
class Iterate:
    """By label, so that it can start another rank or a later plan. What is missing is 0."""

    values: dict[Label, float]
    bound_multipliers: dict[Label, float] = field(default_factory=dict)
    row_multipliers: dict[Label, float] = field(default_factory=dict)


class RankSolver:
    def __init__(self, scene: Scene, rank: int, method: Method, compiles: bool) -> None:
        self._programme = programme = Programme(scene, rank)
        unknowns = casadi.vertcat(*(variable.expression for variable in programme.variables))
        rows = casadi.cse(casadi.vertcat(*(row.expression for row in programme.rows)))
        plugin, options = method
        options = options | {"print_time": False, "record_time": True, "calc_lam_p": False}
        options["equality"] = [row.low == row.high for row in programme.rows]
        if compiles:
            options |= {"jit": True, "compiler": "shell", "jit_cleanup": False}
            options["jit_options"] = {"flags": ["-O1"], "compiler": "cc", "linker": "cc", "cleanup": False}
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            self._solver = casadi.nlpsol("rank", plugin, {"x": unknowns, "f": sum(programme.costs), "g": rows}, options)
        self._costs = casadi.Function("costs", [unknowns], [casadi.vertcat(*programme.costs)])

    def solve(self, start: Iterate, initial: list[float], caps: list[float]) -> tuple[Iterate, Run]:
        variables, rows = self._programme.variables, self._programme.rows
        fixed = dict(zip(self._programme.starts, initial, strict=True))
        capped = dict(zip(self._programme.totals, caps, strict=True))
        found = self._solver(
            x0=[start.values.get(variable.label, 0) for variable in variables],
            lam_x0=[start.bound_multipliers.get(variable.label, 0) for variable in variables],
            lam_g0=[start.row_multipliers.get(row.label, 0) for row in rows],
            lbx=[variable.low for variable in variables],
            ubx=[capped.get(variable.label, variable.high) for variable in variables],
            lbg=[fixed.get(row.label, row.low) for row in rows],
            ubg=[fixed.get(row.label, row.high) for row in rows],
        )
        parts = [
            {entry.label: number for entry, number in zip(entries, found[key].elements(), strict=True)}
            for key, entries in (("x", variables), ("lam_x", variables), ("lam_g", rows))
        ]
        # CasADi's own clock leaves out Python's conversions, as the service's leaves out HTTP.
        statistics = self._solver.stats()
        costs = self._costs(found["x"]).elements()
        return Iterate(*parts), Run([statistics["t_wall_total"]], costs, statistics["success"])


class RankByRank:
    """Solves scenes that differ only in their initial states, with one solve for each rank."""

    def __init__(self, scene: Scene, method: Method, compiles: bool) -> None:
        self._ranks = [RankSolver(scene, rank, method, compiles) for rank in range(len(scene.cars[0].wishes) + 1)]

    def __call__(self, scene: Scene) -> Run:
        iterate = coasting(scene)
        runs: list[Run] = []
        values: list[float] = []
        for solver in self._ranks:
            iterate, run = solver.solve(iterate, initial_states(scene), [max(0, value) + ROOM for value in values])
            runs.append(run)
            values += run.values
        return Run([sum(run.seconds[0] for run in runs)], values, all(run.is_solved for run in runs))


class ClosedLoop:
    """Drives one car with one preference. Each plan starts from the last, with its multipliers."""

    def __init__(self, scene: Scene, first: Method, later: Method, compiles: bool) -> None:
        self._first = RankSolver(scene, 0, first, compiles=False)
        self._later = RankSolver(scene, 0, later, compiles)

    def __call__(self, scene: Scene) -> Run:
        (car,) = scene.cars
        iterate, _ = self._first.solve(coasting(scene), initial_states(scene), [])
        plans = []
        for _ in range(1, LOOP_STEPS):
            start = shifted(iterate, scene)
            iterate, plan = self._later.solve(start, [start.values[f"{car.name}.{name}", 0] for name in car.start], [])
            plans.append(plan)
        seconds, values = [plan.seconds[0] for plan in plans], [plan.values[0] for plan in plans]
        return Run(seconds, values, all(plan.is_solved for plan in plans))


def initial_states(scene: Scene) -> list[float]:
    return [value for car in scene.cars for value in car.start.values()]


def coasting(scene: Scene) -> Iterate:
    """Where the service starts too: with every control at 0."""
    values = {}
    for car in scene.cars:
        states = car.start
        for stage in range(scene.horizon + 1):
            values.update({(f"{car.name}.{name}", stage): value for name, value in states.items()})
            states = step(car, states | dict.fromkeys(CONTROLS[car.model], 0.0), scene.time_step)
    return Iterate(values)


def shifted(plan: Iterate, scene: Scene) -> Iterate:
    """One step on, with the last control held."""
    (car,) = scene.cars
    values, *multipliers = (
        {(name, stage): part.get((name, stage + 1), number) for (name, stage), number in part.items()}
        for part in (plan.values, plan.bound_multipliers, plan.row_multipliers)
    )
    last = {name: values[f"{car.name}.{name}", scene.horizon - 1] for name in (*car.start, *CONTROLS[car.model])}
    for name, value in step(car, last, scene.time_step).items():
        values[f"{car.name}.{name}", scene.horizon] = value
    # qrqp reads its first active set off the multipliers that are not 0.
    binding = ({label: number for label, number in part.items() if abs(number) >= 1e-6} for part in multipliers)
    return Iterate(values, *binding)
