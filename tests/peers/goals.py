"""Linear goal programmes, as the service's document and in HiGHS's own lexicographic mode."""

import time
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from runs import Run

Array = NDArray[np.float64]

GOAL_RANKS = 3
MOST = 10


@dataclass(frozen=True)
class Goals:
    """With 0 <= x <= 10 and uses x <= stocks: meet yields x >= targets, a third in each rank, and then pay least."""

    uses: Array
    stocks: Array
    yields: Array
    targets: Array
    prices: Array

    def document(self) -> dict[str, Any]:
        names = [f"x{column}" for column in range(len(self.prices))]
        limits = [f"{written(row)} <= {stock}" for row, stock in zip(self.uses, self.stocks, strict=True)]
        wishes = [f"{written(row)} >= {target}" for row, target in zip(self.yields, self.targets, strict=True)]
        ranks = [{"satisfy": rank.tolist()} for rank in np.split(np.array(wishes), GOAL_RANKS)]
        player = {
            "name": "planner",
            "variables": names,
            "constraints": [f"0 <= {name} <= {MOST}" for name in names] + limits,
            "preferences": [*ranks, {"minimize": written(self.prices)}],
        }
        return {"players": [player]}


def written(row: Array) -> str:
    terms = (f"{'-' if row[column] < 0 else '+'} {abs(row[column])}*x{column}" for column in np.flatnonzero(row))
    return " ".join(terms).removeprefix("+ ")


def goals(seed: int, size: int) -> Goals:
    """The stocks allow some point, and the targets are set too high to be met together."""
    random = np.random.default_rng(seed)
    uses = np.array([sparse_row(random, size) for _ in range(size // 2)])
    yields = np.array([sparse_row(random, size) for _ in range(size // 4 * GOAL_RANKS)])
    stocks = uses @ random.uniform(2, 8, size) + random.uniform(0, 3, len(uses))
    targets = yields @ random.uniform(0, MOST, size) + random.uniform(0, 12, len(yields))
    return Goals(uses, stocks.round(1), yields, targets.round(1), random.integers(1, 10, size).astype(float))


def sparse_row(random: np.random.Generator, size: int) -> Array:
    columns = random.choice(size, 4, replace=False)
    signs = random.choice([-1, 1], 4)
    return np.bincount(columns, weights=signs * random.integers(5, 21, 4) / 10, minlength=size)


def solve_by_highs(game: Goals, presolve: str) -> Run:
    """A new solver each time, which has no basis to start from. Its columns are x, then each goal's shortfall."""
    highs = highspy.Highs()
    for option in {"output_flag": False, "threads": 1, "presolve": presolve, "blend_multi_objectives": False}.items():
        highs.setOptionValue(*option)

    size, count = len(game.prices), len(game.targets)
    highs.addVars(size + count, np.zeros(size + count), np.repeat([MOST, np.inf], [size, count]))
    matrix = np.block([[game.uses, np.zeros((len(game.uses), count))], [-game.yields, -np.eye(count)]])
    for row, most in zip(matrix, np.concatenate([game.stocks, -game.targets]), strict=True):
        columns = np.flatnonzero(row)
        highs.addRow(-np.inf, most, len(columns), columns, row[columns])

    shortfalls = np.repeat(np.eye(GOAL_RANKS), count // GOAL_RANKS, axis=1)
    costs = np.block([[np.zeros((GOAL_RANKS, size)), shortfalls], [game.prices, np.zeros(count)]])
    for rank, cost in enumerate(costs):
        highs.addLinearObjective(objective(cost, priority=len(costs) - rank))

    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Run([seconds], (costs @ highs.getSolution().col_value).tolist(), is_solved)


def objective(cost: Array, priority: int) -> highspy.HighsLinearObjective:
    made = highspy.HighsLinearObjective()
    made.coefficients = cost.tolist()
    made.weight = 1
    made.priority = priority
    made.abs_tolerance = 1e-9
    # A negative tolerance is switched off.
    made.rel_tolerance = -1
    return made
