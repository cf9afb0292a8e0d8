"""One real service for all the tests, and the small games that several of them use."""

import os
from collections.abc import Iterator
from pathlib import Path

import pytest

import goop
from goop.service.local import LocalService

ROOT = Path(__file__).resolve().parents[2]
TOOL = ROOT / "src/GoopService/bin/Release/net10.0/GoopService.dll"

os.environ |= {"GOOP_TOOL": str(TOOL), "MPLBACKEND": "agg"}
os.environ.pop("GOOP_URL", None)


@pytest.fixture(scope="session")
def service() -> Iterator[LocalService]:
    running = LocalService(TOOL)
    yield running
    running.stop()


@pytest.fixture(autouse=True, scope="session")
def environment(service: LocalService) -> None:
    """The shared client, and every program that a test starts, use that service."""
    os.environ |= {"GOOP_URL": service.url, "GOOP_API_KEY": service.key}


@pytest.fixture
def bakery() -> goop.Game:
    """It makes 5 of bread and 3 of cake. An hour of the oven is worth 50, and one of the promise 30."""
    game = goop.Game()
    hours = game.parameter("hours", 8)
    player = game.player("bakery")
    bread, cake = player.variable("bread", lower=0), player.variable("cake", lower=0)
    player.require(bread + cake <= hours, name="oven")
    player.preferences = [goop.satisfy(bread >= 5, "promise"), goop.maximize(20 * bread + 50 * cake, "profit")]
    return game


@pytest.fixture
def cart() -> goop.Game:
    """It follows a marker at 7, at a speed of at most 2: 0, 2, 4, 6."""
    game = goop.Game(horizon=3, dt=1)
    marker = game.parameter("marker", 7)
    player = game.player("cart")
    x, v = player.state("x", 0), player.control("v", lower=-2, upper=2)
    x.derivative = v
    player.preferences = [goop.minimize((x - marker) ** 2, "follow")]
    return game
