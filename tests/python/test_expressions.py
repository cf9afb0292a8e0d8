"""The text that Python's operators write."""

import math
import random
from collections.abc import Callable

import numpy as np
import pandas as pd
import pytest

import goop


def test_random_formulas_keep_their_value() -> None:
    x = goop.Game().player("p").variable("x")
    draw = random.Random(1)

    def formula(depth: int) -> str:
        if depth == 0:
            return draw.choice(["x", "x", "x", "0", "1", "(-2)", "0.5"])
        form = draw.choice(["({} + {})", "({} - {})", "({} * {})", "({} / {})", "(-{})", "({} ** 2)", "({} ** -1)"])
        return form.format(formula(depth - 1), formula(draw.randrange(depth)))

    compared = 0
    for code in (formula(4) for _ in range(2000)):
        try:
            expected = eval(code, {"x": 1.37})
        except ZeroDivisionError:
            continue
        text = str(eval(code, {"x": x})).replace("^", "**").replace("p.x", "1.37")
        assert eval(text) == pytest.approx(expected, abs=1e-9), f"{code} became {text}"
        compared += 1
    assert compared > 1000


def test_numpy_functions_and_scalars_write_the_same_as_ours() -> None:
    x = goop.Game().player("p").variable("x")
    assert str(np.float64(2) * np.arctan2(x, 1) + np.abs(x)) == str(2 * goop.atan2(x, 1) + abs(x))
    assert str(np.int64(3) <= x) == "3 <= p.x"


def test_arrays_index_broadcast_and_multiply_as_in_numpy() -> None:
    x = goop.Game().player("p").variable("x", (2, 3))
    assert str(x[1, -1]) == "p.x[2,3]"
    assert str((x - np.array([1, 2, 3])).sum(axis=0)[1]) == "p.x[1,2] - 2 + p.x[2,2] - 2"
    assert str((np.array([[1, 0], [-2, 1]]) @ x).T[2, 1]) == "-2*p.x[1,3] + p.x[2,3]"
    assert str(goop.max(x[0, :2])) == "max(p.x[1,1], p.x[1,2])"


def test_an_array_beside_a_control_is_a_parameter_for_each_step(cart: goop.Game) -> None:
    player, wind = cart.players[0], pd.Series([1, 2, 3], name="wind")
    player.require(wind * player.v <= np.array([4, 5, 6]), player.x >= -player.v * wind)
    assert str((goop.stack([0, 2]) * player.v)[1]) == "2*cart.v"
    document = cart.document()
    assert document["parameters"] == {"marker": 7, "wind": [1, 2, 3], "series": [4, 5, 6]}
    assert document["players"][0]["constraints"][1]["require"] == ["wind*v <= series", "x >= -v*wind"]


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda x: 0 <= x <= 1, "between"),
        (lambda x: max(x, 0), "goop.max"),
        (lambda x: x ^ 2, r"x\*\*2"),
        (lambda x: math.sin(x), "not math's"),
        (lambda x: np.floor(x), "numpy.floor"),
        (lambda x: x[2], "at="),
        (lambda x: x + math.nan, "finite"),
        (lambda x: x * np.ones(2), "each of the 3 steps"),
        (lambda x: goop.minimize(x <= 1), "goop.satisfy"),
        (lambda x: goop.satisfy(True), "Expected a relation"),
    ],
)
def test_a_mistake_is_refused_where_it_is_made(cart: goop.Game, mistake: Callable[..., object], advice: str) -> None:
    with pytest.raises((TypeError, goop.InvalidGameError), match=advice):
        mistake(cart.players[0].x)


def test_a_misspelt_attribute_is_an_error() -> None:
    car = goop.Game().player("car", "unicycle")
    with pytest.raises(AttributeError, match="Did you mean 'heading'"):
        _ = car.haeding
    with pytest.raises(AttributeError):
        car.px.derivitive = 1


def test_a_name_that_would_mean_something_else_is_refused(cart: goop.Game, bakery: goop.Game) -> None:
    player = cart.players[0]
    player.preferences = [goop.minimize(bakery.players[0].bread)]
    with pytest.raises(goop.InvalidGameError, match=r"preferences\[0\] \(test_expressions.py.*another game"):
        cart.document()
    player.preferences = [goop.minimize(player.parameter("marker", 1) * cart["marker"])]
    with pytest.raises(goop.InvalidGameError, match="'marker' is hidden"):
        cart.document()
