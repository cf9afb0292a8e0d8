"""Two robots pass a shelf and each other, in closed loop round a noisy plant that their model does not know."""

import numpy as np

import goop

DT = 0.4
shelf = goop.box("shelf", -1.5, -0.5, 1.5, 0.5)
states = {"picker": np.array([-4, 0.8, 0, 0]), "porter": np.array([4, 1.5, 0, 0])}
docks = {"picker": (4, -0.5), "porter": (-4, 1.5)}

game = goop.Game("warehouse", horizon=10, dt=DT, min_distance=0.8)
for name, (x, y) in docks.items():
    robot = game.player(name, "double_integrator", states[name])
    for push in robot.controls:
        robot.require(push.between(-1, 1), abs(push - goop.prev(push)) <= 0.6)
    robot.preferences = [
        goop.satisfy([robot.distance(shelf) >= 0.4, abs(robot.vx) <= 1, abs(robot.vy) <= 1], "safety"),
        goop.minimize((robot.px - x) ** 2 + (robot.py - y) ** 2 + robot.ax**2 + robot.ay**2, "dock"),
    ]


def plant(state: np.ndarray, push: np.ndarray) -> np.ndarray:
    """Put your simulator or your robot here. This one has drag, and 1 cm of noise."""
    position, velocity = state[:2], state[2:]
    moved = velocity + DT * (push - 0.05 * velocity)
    return np.concatenate([position + DT * (velocity + moved) / 2 + noise.normal(0, 0.01, 2), moved])


noise = np.random.default_rng(1)
loop = goop.loop(game)
for _ in range(35):
    plan = loop.step(states)
    states = {each.name: plant(states[each.name], plan[goop.stack(each.controls)][:, 0]) for each in game.players}

for name, state in states.items():
    print(f"{name} ends {np.hypot(*(state[:2] - docks[name])):.2f} m from its dock")
