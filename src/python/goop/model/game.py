"""A game, and where building one begins."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from goop.documents import Json, given, plain
from goop.errors import InvalidGameError
from goop.model.expressions import Expression, Operand, call
from goop.model.player import Player
from goop.model.scope import Scope
from goop.model.symbols import Symbol
from goop.model.writer import Writer

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from goop.results.solve import SolveResult


class Game(Scope):
    """Players with ranked preferences. With `horizon` steps of length `dt`, they can have controls and states.

    `min_distance` keeps apart the players that have `px` and `py`, and with `between_steps` also between the steps.
    `solver` holds options for every solve, such as `{"starts": 8}`.
    """

    __slots__ = ("between_steps", "horizon", "min_distance", "players", "solver", "tables", "time_step")

    def __init__(
        self,
        name: str = "",
        *,
        horizon: int | None = None,
        dt: float | None = None,
        min_distance: float | None = None,
        between_steps: bool = False,
        solver: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(self, name)
        self.horizon = horizon
        self.time_step = dt
        self.min_distance = min_distance
        self.between_steps = between_steps
        self.solver = dict(solver or {})
        self.players: list[Player] = []
        self.tables: Json = {}

    @property
    def t(self) -> Expression:
        """The time at the end of each step."""
        return Symbol(self, "t")

    @property
    def dt(self) -> Expression:
        """The length of a step, which turns a sum over steps into an integral. Its number is `time_step`."""
        return Symbol(self, "dt")

    @property
    def clock(self) -> Expression:
        """In a derivative, the true time inside the step."""
        return Symbol(self, "clock")

    def player(
        self,
        name: str,
        model: str | None = None,
        initial_state: Mapping[str, Operand] | Operand | None = None,
        *,
        wheelbase: float | None = None,
        integrator: str | None = None,
        substeps: int | None = None,
    ) -> Player:
        """Adds a player, with the states and controls of a built-in model if one is named.

        The models are "single_integrator", "double_integrator", "unicycle" and "bicycle".
        """
        if any(player.name == name for player in self.players):
            raise InvalidGameError(f"{self!r} already has a player {name!r}.")
        player = Player(self, name, model, given(wheelbase=wheelbase, integrator=integrator, substeps=substeps))
        if initial_state is not None:
            player.initial_state = initial_state
        self.players.append(player)
        return player

    def table(
        self, name: str, x: ArrayLike, y: ArrayLike, *, periodic: bool = False
    ) -> Callable[[Operand], Expression]:
        """Adds a cubic spline through the points, and gives it as a function."""
        if name in self.tables:
            raise InvalidGameError(f"{self!r} already has a table {name!r}.")
        self.tables[name] = given(x=plain(x), y=plain(y), periodic=periodic or None)
        return functools.partial(call, name)

    def document(self) -> Json:
        """The game as the service, the command line and the viewer read it."""
        return Writer(self).write()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the document to a file."""
        Path(path).write_text(json.dumps(self.document(), indent=2, ensure_ascii=False) + "\n", encoding="utf-8")

    def solve(self, **options: Any) -> SolveResult:
        """The same as `goop.solve(game, **options)`."""
        from goop.service.client import default_client

        return default_client.solve(self, **options)
