"""Rewrites the cases of highway-study.json: ten scenarios with ten perturbations each, from the authors' ranges."""

import json
import random
from pathlib import Path

STUDY = Path(__file__).with_name("highway-study.json")
SIDEWAYS = ["ambulance.py", "car1.py", "car2.py"]
ROAD_EDGE = 0.2

Case = dict[str, float]


def draw_scenario(source: random.Random) -> Case:
    scenario = {name: source.uniform(-ROAD_EDGE, ROAD_EDGE) for name in SIDEWAYS}
    return scenario | {"ambulance.vx": source.uniform(0.4, 0.8)}


def perturb(scenario: Case, source: random.Random) -> Case:
    """A case near the scenario. One that starts off the road is drawn again."""
    while True:
        case = {name: scenario[name] + source.uniform(-0.02, 0.02) for name in SIDEWAYS}
        if all(abs(offset) <= ROAD_EDGE for offset in case.values()):
            case["ambulance.vx"] = scenario["ambulance.vx"] + source.uniform(0, 0.02)
            return {name: round(value, 4) for name, value in case.items()}


def main() -> None:
    source = random.Random(0)
    scenarios = [draw_scenario(source) for _ in range(10)]
    cases = [perturb(scenario, source) for scenario in scenarios for _ in range(10)]

    # The cases come last in the file, and replacing them as text keeps the layout of the rest.
    head, key, _ = STUDY.read_text().partition('"cases": ')
    lines = ",\n".join(f"    {json.dumps(case)}" for case in cases)
    STUDY.write_text(f"{head}{key}[\n{lines}\n  ]\n}}\n")


if __name__ == "__main__":
    main()
