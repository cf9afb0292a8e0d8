"""All the players at one answer: an equilibrium, a plan, what was driven, or a derivative."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from goop.documents import Json
from goop.model.expressions import Expression
from goop.model.formulas import Formula, Mention
from goop.model.player import Player
from goop.results.players import Named, PlayerResult, as_array, numbers
from goop.texts import hint, printable, rounded

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Point:
    """`players` is found by position or by name. `outputs` has the values of the game's definitions."""

    def __init__(self, document: Json, game: Json) -> None:
        self.document = document
        self.game = game
        self.outputs: dict[str, Any] = numbers(document.get("outputs") or {})
        self.players = Named(PlayerResult(player, _time_step(game)) for player in document.get("players") or [])

    def __getitem__(self, key: Expression | Player | str) -> Any:
        """A number or an array for a decision or a definition, or for its name ("car.px"); or a whole player.

        Any other text is a field of the document, as for a program that read the service's JSON.
        """
        if isinstance(key, Expression):
            values = [self[_name_of(entry)] for entry in key.entries]
            if not key.shape:
                return values[0]
            array = as_array(values)
            return array.reshape((*key.shape, *array.shape[1:]))
        if isinstance(key, Player):
            return self.players[key]
        player, dot, name = key.partition(".")
        if dot and self.players:
            return self.players[player][name]
        if key in self.outputs:
            return as_array(self.outputs[key])
        if any(each.name == key for each in self.players):
            return self.players[key]
        if key in self.document:
            return self.document[key]
        if not self.players:
            raise KeyError("This result has no point. Its message says why.")
        known = [*self.outputs, *(each.name for each in self.players)]
        known += [
            f"{each.name}.{name}" for each in self.players for name in each.variables | each.controls | each.states
        ]
        raise KeyError(f"There is no {key!r} in this result.{hint(key, known)}")

    def __repr__(self) -> str:
        return "\n".join(map(printable, self._summary()))

    @property
    def broken(self) -> list[Json]:
        """What a relaxed answer breaks, the worst first: each with its `name`, `player`, `by`, `steps` and `values`."""
        return list(self.document.get("broken") or [])

    def to_frame(self) -> pd.DataFrame:
        """One row for each player and step: `player`, `step`, `t`, then its decisions and the definitions."""
        from goop.results.frames import trajectories

        return trajectories(self.players, self.outputs)

    def preferences_frame(self) -> pd.DataFrame:
        """One row for each player and preference, with its `rank`, `value`, `best` and `proof`."""
        from goop.results.frames import preferences

        return preferences(self.players)

    def prices_frame(self) -> pd.DataFrame:
        """One row for each price of each preference: what it is the price of, and its place among that one's steps."""
        from goop.results.frames import prices

        return prices(self.players)

    def plot(self, *names: str | Expression) -> Figure:
        """The routes from above, and a panel for each state, control and definition; or only for those named."""
        from goop.results.plots import plot_point

        return plot_point(self, [str(name).rpartition(".")[2] for name in names])

    def _summary(self) -> Iterator[str]:
        for player in self.players:
            yield repr(player)
            for rank, preference in enumerate(player.preferences, start=1):
                proof = f" (proof: {preference.proof})" if preference.proof else ""
                yield f"  {rank}. {preference.name} = {rounded(preference.value)}{proof}"


def _name_of(entry: Formula) -> str:
    if len(entry.parts) != 1 or not isinstance(entry.parts[0], Mention):
        raise KeyError(f"A result holds decisions and definitions. To get {entry}, name it with define() first.")
    return str(entry)


def _time_step(game: Json) -> float:
    try:
        return float(game["dt"])
    except (KeyError, TypeError, ValueError):
        return math.nan
