"""Results as Matplotlib figures. This module is imported only when one is asked for."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon, Rectangle

from goop.documents import Json, respelt
from goop.results.players import PlayerResult, numbers
from goop.results.point import Point
from goop.texts import NEGLIGIBLE, hint

MOST_COLUMNS = 3
PANEL_INCHES = (3.6, 2.6)
GROUND = "0.8"


def plot_point(point: Point, wanted: list[str]) -> Figure:
    players = list(point.players)
    movers = [player for player in players if {"px", "py"} <= player.states.keys()]
    series = [name for player in players for name in (*player.states, *player.controls, *_over_time(player.outputs))]
    series = list(dict.fromkeys([*series, *_over_time(point.outputs)]))
    variables = list(dict.fromkeys(name.partition("[")[0] for player in players for name in player.variables))
    for name in wanted:
        if name not in series + variables:
            raise KeyError(f"There is no {name!r} to plot.{hint(name, series + variables)}")
    has_scene = bool(movers) and not wanted
    names = wanted or [name for name in series if not (has_scene and name in ("px", "py"))] or variables
    figure, panels = _grid(has_scene + len(names))
    if has_scene:
        _draw_scene(panels.pop(0), point, movers)
    for axes, name in zip(panels, names, strict=True):
        axes.set_title(name)
        (_draw_series if name in series else _draw_variable)(axes, point, name)
    handles = [Line2D([], [], color=f"C{index}") for index in range(len(players))]
    labels = [player.name for player in players]
    figure.axes[-1].legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def plot_study(rows: Sequence[Json]) -> Figure:
    answered = [row for row in rows if row["preferences"]]
    figure, panels = _grid(len(answered[0]["preferences"]) if answered else 0)
    drawn = list(answered[0]["values"])
    places = [row["values"][drawn[0]] if len(drawn) == 1 else row["index"] for row in answered]
    for position, axes in enumerate(panels):
        entries = [row["preferences"][position] for row in answered]
        axes.plot(places, _tidy(numbers([entry["value"] for entry in entries])), ".")
        axes.set_title(f"{entries[0]['player']}: {entries[0]['preference']}", parse_math=False)
        axes.set_xlabel(drawn[0] if len(drawn) == 1 else "instance")
    return figure


def _grid(count: int) -> tuple[Figure, list[Axes]]:
    if count == 0:
        raise ValueError("This result has nothing to plot. Its message says why.")
    rows = math.ceil(count / MOST_COLUMNS)
    columns = math.ceil(count / rows)
    figure = plt.figure(figsize=(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def _draw_scene(axes: Axes, point: Point, movers: list[PlayerResult]) -> None:
    for shape in (point.game.get("shapes") or {}).values():
        for kind, outline in respelt(shape, ["circle", "box", "polygon", "path"]).items():
            _draw_shape(axes, kind, np.array(outline, dtype=float))
    for player in movers:
        colour = f"C{point.players.index(player)}"
        axes.plot(player.states["px"], player.states["py"], ".-", color=colour, markersize=3)
        axes.plot(player.states["px"][0], player.states["py"][0], "o", color=colour, fillstyle="none")
    axes.set(xlabel="px", ylabel="py")
    axes.set_aspect("equal", adjustable="datalim")


def _draw_shape(axes: Axes, kind: str, outline: Any) -> None:
    if kind == "circle":
        axes.add_patch(Circle(outline[:2], outline[2], color=GROUND))
    elif kind == "box":
        axes.add_patch(Rectangle(outline[:2], outline[2] - outline[0], outline[3] - outline[1], color=GROUND))
    elif kind == "polygon":
        axes.add_patch(Polygon(outline, color=GROUND))
    else:
        axes.plot(*outline.T, "--", color=GROUND)


def _draw_series(axes: Axes, point: Point, name: str) -> None:
    owners = [
        (f"C{index}", player.time_step, player.states, player.controls | player.outputs)
        for index, player in enumerate(point.players)
    ]
    for colour, time_step, states, others in [*owners, ("black", point.players[0].time_step, {}, point.outputs)]:
        if name in states:
            axes.plot(np.arange(len(states[name])) * time_step, _tidy(states[name]), color=colour)
        elif name in _over_time(others):
            edges = np.arange(len(others[name]) + 1) * time_step
            axes.stairs(_tidy(others[name]), edges, baseline=None, color=colour, linewidth=1.5)
    axes.set_xlabel("t")
    axes.use_sticky_edges = False


def _draw_variable(axes: Axes, point: Point, name: str) -> None:
    for index, player in enumerate(point.players):
        entries = {key: value for key, value in player.variables.items() if key.partition("[")[0] == name}
        labels = [player.name + key.removeprefix(name) for key in entries]
        axes.barh(labels, list(entries.values()), color=f"C{index}")
    axes.invert_yaxis()


def _over_time(values: Json) -> list[str]:
    return [name for name, value in values.items() if isinstance(value, list)]


def _tidy(values: list[float]) -> Any:
    """A series that is constant but for the solver's rounding would otherwise fill its panel with noise."""
    array = np.array(values)
    is_constant = array.size > 0 and np.ptp(array) < NEGLIGIBLE
    return np.round(array, 5) if is_constant else array
