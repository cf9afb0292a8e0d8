"""Drives the intersection example in closed loop, with a plant of our own: python3 control_loop.py

Each step measures the vehicles, solves from the last answer moved on by one step, and applies the first control.
"""

import json

import goop

STEPS = 8
DRAG = 0.02  # per second; the game's model does not know of it, so each plan has an error to correct


def drive(state: dict[str, float], controls: dict[str, list[float]], dt: float) -> dict[str, float]:
    """The state after the first of `controls`. Put your simulator or your vehicle here."""
    moved = {}
    for axis in "xy":
        position, velocity = state[f"p{axis}"], state[f"v{axis}"]
        acceleration = controls[f"a{axis}"][0] - DRAG * velocity
        moved[f"p{axis}"] = position + dt * velocity + dt**2 * acceleration / 2
        moved[f"v{axis}"] = velocity + dt * acceleration
    return moved


def main() -> None:
    game = goop.call("/v1/examples/intersection")
    game["solver"] = {"method": "staged"}
    for step in range(1, STEPS + 1):
        job = goop.solve(json.dumps(game).encode())
        result = goop.solved_result(job)
        game["solver"]["warmStart"] = {"job": job["id"], "shift": 1}

        places = []
        for player, plan in zip(game["players"], result["players"], strict=True):
            state = drive(player["initialState"], plan["controls"], game["dt"])
            player["initialState"] = state
            places.append(f"{player['name']} at ({state['px']:.1f}, {state['py']:.1f})")
        print(f"step {step}: {', '.join(places)}; {result['statistics']['iterations']} iterations")


if __name__ == "__main__":
    main()
