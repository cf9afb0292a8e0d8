"""Runs the paper's three experiments on the service at GOOP_URL, prints the tables and draws the plots.

It exits with an error unless every instance and every plan is solved and every baseline converges.
"""

import argparse
import json
import statistics
import sys
from collections import Counter
from datetime import datetime
from pathlib import Path

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "clients"))

import plots

from goop import Json, call, solved_result

# The ambulance's mean gaps in Table I of arXiv 2410.21447, by preference and alpha.
PAPER_GAPS = {
    "goal": {1: 0.168, 10: 0.179, 30: 0.043, 50: 0.046},
    "speed limit": {1: -1.76, 10: -1.87, 30: -0.22, 50: -0.01},
}


def run(route: str, file: str) -> Json:
    job = call(f"/v1/{route}?wait=60", (HERE / file).read_bytes())
    while job["state"] in ("queued", "running"):
        job = call(f"/v1/jobs/{job['id']}?wait=60")
    result = solved_result(job)
    began, ended = (datetime.fromisoformat(job[time]) for time in ("startedAt", "finishedAt"))
    print(f"\n{file}: {result['message']} ({(ended - began).total_seconds():.2f} s)\n")
    for baseline in result.get("baselines", []):
        if baseline["converged"] < result["total"]:
            sys.exit(f"At alpha {baseline['alpha']}, only {baseline['converged']} baselines converged.")
    return result


def print_table(columns: list[str], rows: list[list[str]]) -> None:
    for cells in [columns, ["---"] * len(columns), *rows]:
        print(f"| {' | '.join(cells)} |")
    print()


def number(value: float) -> str:
    return f"{value:z.3f}".replace("-", "−")


def gap(baseline: Json, player: str, preference: str) -> Json:
    return next(entry for entry in baseline["gaps"] if (entry["player"], entry["preference"]) == (player, preference))


def spread(summary: Json) -> str:
    return f"{number(summary['mean'])} ± {number(summary['deviation'])}"


def gap_to_first(study: Json, position: int, preference: str) -> Json:
    """The ambulance's gap to the equilibrium that each solve returned, whether or not it is the closest."""
    gaps = [
        plots.ambulance(instance["baselines"][position], preference)["value"]
        - plots.ambulance(instance, preference)["value"]
        for instance in study["instances"]
    ]
    return {"mean": statistics.mean(gaps), "deviation": statistics.stdev(gaps)}


def report_study(study: Json) -> None:
    baselines = study["baselines"]
    for preference, published in PAPER_GAPS.items():
        rows = [
            [
                str(baseline["alpha"]),
                spread(gap(baseline, "ambulance", preference)),
                spread(gap_to_first(study, position, preference)),
                str(published.get(baseline["alpha"], "")).replace("-", "−"),
            ]
            for position, baseline in enumerate(baselines)
        ]
        print_table(["alpha", f"Gap in {preference}, to the closest", "To the first", "The paper's mean"], rows)

    rows = []
    for baseline in baselines:
        cars = [gap(baseline, car, preference)["mean"] for car in ("car1", "car2") for preference in PAPER_GAPS]
        rows.append([str(baseline["alpha"]), spread(baseline["distance"]), number(max(cars, key=abs))])
    print_table(["alpha", "Distance to the closest", "Largest mean gap of a car"], rows)

    counts = Counter(instance["equilibria"] for instance in study["instances"])
    print(f"Instances by their number of equilibria: {dict(sorted(counts.items()))}")


def report_sweep(sweep: Json) -> None:
    apart = [baseline["alpha"] for baseline in sweep["baselines"] if baseline["distance"]["mean"] > 1e-3]
    print(f"The largest alpha at which the baseline differs from the equilibrium is {max(apart)}.")


def report_loop(loop: Json) -> None:
    print_table(
        ["Player", "Top speed along an axis", "Final position"],
        [
            [
                player["name"],
                number(max(plots.speeds(player))),
                ", ".join(number(player["states"][axis][-1]) for axis in ("px", "py")),
            ]
            for player in loop["players"]
        ],
    )
    seconds = [plan["seconds"] for plan in loop["plans"]]
    print(f"Least distance {number(min(plots.separations(loop)))}.")
    print(f"Median plan {1000 * statistics.median(seconds):.0f} ms, slowest {1000 * max(seconds):.0f} ms.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--images", type=Path, default=HERE.parents[1] / "docs" / "images", help="where the plots go")
    folder = parser.parse_args().images
    folder.mkdir(parents=True, exist_ok=True)

    study = run("studies", "highway-study.json")
    report_study(study)
    plots.save(plots.gaps(study, PAPER_GAPS), folder / "paper-gaps.png")
    plots.save(plots.distances(study), folder / "paper-distances.png")

    sweep = run("studies", "weight-sweep.json")
    report_sweep(sweep)
    plots.save(plots.sweep(sweep), folder / "paper-sweep.png")

    loop = run("simulations", "intersection-loop.json")
    report_loop(loop)
    game = json.loads((HERE / "intersection-loop.json").read_text())["game"]
    plots.save(plots.closed_loop(loop, game), folder / "paper-loop.png")


if __name__ == "__main__":
    main()
