"""Two cars race on a closed track that is drawn through points. The faster one starts behind."""

import numpy as np

import goop

angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
track = goop.path("track", np.column_stack([40 * np.cos(angles), 25 * np.sin(angles)]), closed=True)

game = goop.Game("race", horizon=20, dt=0.25, min_distance=2.5, solver={"method": "staged"})
fast = game.player("fast", "bicycle", {"px": 39.5, "py": 4, "v": 10, "heading": 1.8})
slow = game.player("slow", "bicycle", {"px": 37, "py": 9.5, "v": 10, "heading": 2.1})

for car, top_speed in [(fast, 16), (slow, 12)]:
    progress = car.define("progress", car.along(track))
    car.require(abs(car.across(track)) <= 4, name="track")
    car.require(car.v.between(0, top_speed), car.a.between(-6, 4), car.steer.between(-0.5, 0.5))
    car.preferences = [
        goop.satisfy(car.a**2 + (car.v**2 * goop.tan(car.steer) / 2.7) ** 2 <= 9**2, "grip"),
        goop.maximize(progress, "progress", at="final", tolerance=0.5),
        goop.minimize(car.a**2 + 10 * car.steer**2, "smoothness"),
    ]

result = game.solve().require_solved()
print(result)
print(f"the fast car leads by {result[fast.progress][-1] - result[slow.progress][-1]:.1f} m")
result.plot().savefig("race.png")
