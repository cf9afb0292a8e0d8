"""A day's electricity market, with its firms and its hourly demand from CSV files."""

from pathlib import Path

import pandas as pd

import goop

HERE = Path(__file__).parent
firms = pd.read_csv(HERE / "firms.csv", index_col="name")
hours = pd.read_csv(HERE / "hours.csv")

game = goop.Game("market", horizon=len(hours), dt=1)
for name, row in firms.iterrows():
    available = row["capacity"] * hours.get(name, 1)
    game.player(str(name)).control("q", lower=0, upper=available, initial=row["start"])

supply = game.define("supply", sum(firm.q for firm in game.players))
price = game.define("price", hours["demand"] - 0.3 * supply)

for firm in game.players:
    row = firms.loc[firm.name]
    firm.require(abs(firm.q - goop.prev(firm.q)) <= row["ramp"], name="ramp")
    firm.preferences = [
        goop.satisfy(firm.q >= row["contract"], "contract"),
        goop.maximize((price - row["cost"]) * firm.q, "profit"),
    ]

result = game.solve().require_solved()
print(result.preferences_frame().pivot(index="player", columns="preference", values="value").round())
print(f"the price runs from {result[price].min():.1f} to {result[price].max():.1f}")
result.to_frame().to_csv("dispatch.csv", index=False)
result.plot("q", "price").savefig("market.png")
