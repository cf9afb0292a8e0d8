"""The figures of docs/paper.md, each drawn from one result of the service."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from goop import Json

COLOURS = {"ambulance": "#c4372c", "car": "#2166ac"}
INK = "#333333"
ROAD = "#ececec"
SHOWN_PLAN = 4


def save(figure: Figure, path: Path) -> None:
    figure.savefig(path, dpi=110)


def gaps(study: Json, published: dict[str, dict[int, float]]) -> Figure:
    figure, panels = _figure(len(published))
    for panel, (preference, theirs) in zip(panels, published.items(), strict=True):
        for position, baseline in enumerate(study["baselines"]):
            values = [_gap(instance["baselines"][position], preference) for instance in study["instances"]]
            _strip(panel, baseline["alpha"], values, is_labelled=position == 0)
        panel.plot(list(theirs), list(theirs.values()), "D", color=COLOURS["car"], label="the paper's mean")
        panel.axhline(0, color=INK, linewidth=0.5)
        panel.set(title=f"Ambulance: {preference} gap", xlabel="alpha", ylabel="baseline − closest equilibrium")
        panel.set_xticks([baseline["alpha"] for baseline in study["baselines"]])
    panels[0].legend(frameon=False)
    return figure


def distances(study: Json) -> Figure:
    figure, [panel] = _figure(1)
    for position, baseline in enumerate(study["baselines"]):
        values = [instance["baselines"][position]["distance"] for instance in study["instances"]]
        _strip(panel, baseline["alpha"], values, is_labelled=position == 0)
    panel.set(title="From the baseline to the closest equilibrium", xlabel="alpha", ylabel="L1 distance")
    panel.set_xticks([baseline["alpha"] for baseline in study["baselines"]])
    panel.legend(frameon=False)
    return figure


def sweep(study: Json) -> Figure:
    baselines = study["instances"][0]["baselines"]
    curves = {
        "Ambulance: goal gap": [_gap(baseline, "goal") for baseline in baselines],
        "Ambulance: speed limit gap": [_gap(baseline, "speed limit") for baseline in baselines],
        "L1 distance to the equilibrium": [baseline["distance"] for baseline in baselines],
    }
    figure, panels = _figure(len(curves))
    for panel, (title, values) in zip(panels, curves.items(), strict=True):
        panel.plot([baseline["alpha"] for baseline in baselines], values, ".-", color=COLOURS["ambulance"])
        panel.axhline(0, color=INK, linewidth=0.5)
        panel.set(title=title, xlabel="alpha")
    return figure


def closed_loop(loop: Json, game: Json) -> Figure:
    figure, (scene, speed, distance) = _figure(3)
    road, edge, limit = (game["parameters"][name] for name in ("road", "edge", "limit"))
    scene.axhspan(-edge, edge, color=ROAD)
    scene.axvspan(-edge, edge, color=ROAD)
    for driven, planned in zip(loop["players"], loop["plans"][SHOWN_PLAN - 1]["players"], strict=True):
        colour = COLOURS[driven["name"]]
        scene.plot(driven["states"]["px"], driven["states"]["py"], ".-", color=colour)
        scene.plot(planned["states"]["px"], planned["states"]["py"], "o", color=colour, fillstyle="none")
        speed.plot(speeds(driven), ".-", color=colour, label=driven["name"])
    scene.set(title=f"Driven (dots) and plan {SHOWN_PLAN} (rings)", xlabel="px", ylabel="py")
    scene.set(xlim=(-road, road), ylim=(-road, road), aspect="equal")

    speed.axhline(limit, color=INK, linestyle="--", linewidth=1, label="limit")
    speed.set(title="Speed along the faster axis", xlabel="step")
    speed.legend(frameon=False)

    distance.plot(separations(loop), ".-", color=INK)
    distance.axhline(game["minDistance"], color=INK, linestyle="--", linewidth=1, label="safe distance")
    distance.set(title="Distance between them", xlabel="step", ylim=(0, None))
    distance.legend(frameon=False, loc="lower right")
    for panel in (speed, distance):
        panel.locator_params(axis="x", integer=True)
    return figure


def ambulance(row: Json, preference: str) -> Json:
    """One of the ambulance's preferences in an instance of a study, or in one of its baselines."""
    return {(entry["player"], entry["preference"]): entry for entry in row["preferences"]}["ambulance", preference]


def speeds(player: Json) -> list[float]:
    """The limit holds for each axis, so this is the speed that it bounds."""
    return [max(abs(vx), abs(vy)) for vx, vy in zip(player["states"]["vx"], player["states"]["vy"], strict=True)]


def separations(loop: Json) -> list[float]:
    first, second = (zip(player["states"]["px"], player["states"]["py"], strict=True) for player in loop["players"])
    return [math.dist(here, there) for here, there in zip(first, second, strict=True)]


def _figure(count: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(4 + (2.5 * count), 3.6), layout="constrained")
    panels = list(figure.subplots(1, count, squeeze=False)[0])
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _gap(baseline: Json, preference: str) -> float:
    return ambulance(baseline, preference)["gap"]


def _strip(panel: Axes, alpha: float, values: list[float], is_labelled: bool) -> None:
    """The instances in order, side by side around their alpha, and a bar at their mean."""
    half_width = 3
    across = [alpha + half_width * (2 * index / len(values) - 1) for index in range(len(values))]
    dots = panel.scatter(across, values, s=5, color=COLOURS["ambulance"], alpha=0.5, linewidths=0)
    bar = panel.hlines(sum(values) / len(values), alpha - half_width, alpha + half_width, color=INK, linewidth=1)
    if is_labelled:
        dots.set_label("one instance")
        bar.set_label("our mean")
