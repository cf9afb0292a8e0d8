"""Writes a game's document. It checks only what the text would hide from the service."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from goop.documents import Json, camel_case, given, plain
from goop.errors import InvalidGameError
from goop.model import arrays
from goop.model.expressions import Expression
from goop.model.formulas import Formula
from goop.model.player import MODELS, Player
from goop.model.preferences import Preference, Statement
from goop.model.scope import Scope
from goop.model.spellings import Spellings
from goop.model.symbols import Decision, Definition, Parameter

if TYPE_CHECKING:
    from goop.model.game import Game


class Writer:
    """After `write`, `origins` has the line of the user's program for a path in the document."""

    def __init__(self, game: Game, elapsed: float | None = None) -> None:
        self._game = game
        self._spellings = Spellings(game, elapsed)
        self.origins: dict[str, str] = {}

    def write(self) -> Json:
        game, spellings = self._game, self._spellings
        definitions = self._definitions(game, "define")
        shared = self._statements(game, game.constraints, "sharedConstraints")
        players = [self._player(player, f"players[{index}]") for index, player in enumerate(game.players)]
        for player, written in zip(game.players, players, strict=True):
            if player in spellings.measures:
                written.setdefault("define", {}).update(spellings.measures[player])
        series = {name: list(data.values) for data, name in spellings.series.items()}
        document = given(
            name=game.name or None,
            horizon=plain(game.horizon),
            dt=plain(game.time_step),
            parameters=_parameters(game, are_arrays=False) | series,
            data=_parameters(game, are_arrays=True),
            tables=game.tables,
            shapes={name: {shape.kind: shape.outline} for name, shape in spellings.shapes.items()},
            define=definitions,
            minDistance=plain(game.min_distance),
            betweenSteps=game.between_steps or None,
            sharedConstraints=shared,
            players=players,
            solver=solver_options(game.solver),
        )
        return dict(plain(document))

    def _player(self, player: Player, path: str) -> Json:
        if not isinstance(player.preferences, list | tuple) or not all(
            isinstance(preference, Preference) for preference in player.preferences
        ):
            fault = f"The preferences of {player.name!r} must be a list of goop.minimize, maximize and satisfy."
            raise InvalidGameError(fault, {f"{path}.preferences": [fault]})
        controls = [control.name for control in player.controls]
        has_own_model = player.model is None and bool(player.states)
        modelled = MODELS[player.model][1] if player.model else controls if has_own_model else ()
        return given(
            name=player.name,
            parameters=_parameters(player, are_arrays=False),
            data=_parameters(player, are_arrays=True),
            variables=[each.name + (str(list(each.shape)) if each.shape else "") for each in player.variables],
            controls=[control for control in controls if control not in modelled],
            duration=None if player.duration is None else self._single(player, player.duration, f"{path}.duration"),
            dynamics=given(
                model=player.model,
                states=[state.name for state in player.states] if has_own_model else None,
                controls=controls if has_own_model else None,
                derivatives=self._of_states(player, "derivative", f"{path}.dynamics.derivatives"),
                next=self._of_states(player, "next", f"{path}.dynamics.next"),
                **player.model_options,
            ),
            initialState=self._of_states(player, "initial", f"{path}.initialState"),
            initialControls={each.name: each.initial for each in player.controls if each.initial is not None},
            guess=_guesses(player),
            define=self._definitions(player, f"{path}.define"),
            constraints=self._statements(player, player.constraints, f"{path}.constraints"),
            preferences=self._statements(player, list(player.preferences), f"{path}.preferences"),
        )

    def _of_states(self, player: Player, attribute: str, path: str) -> Json:
        values = {state.name: getattr(state, attribute) for state in player.states}
        return {
            name: value if _is_start(attribute, value) else self._single(player, value, f"{path}.{name}")
            for name, value in values.items()
            if value is not None
        }

    def _definitions(self, scope: Scope, path: str) -> Json:
        definitions = [symbol for symbol in scope.symbols.values() if isinstance(symbol, Definition)]
        self.origins |= {f"{path}.{each.name}": each.origin for each in definitions}
        return {each.name: self._single(scope, each.formula, f"{path}.{each.name}") for each in definitions}

    def _statements(self, scope: Scope, statements: list[Any], path: str) -> list[Any]:
        return [self._statement(scope, statement, f"{path}[{index}]") for index, statement in enumerate(statements)]

    def _statement(self, scope: Scope, statement: Statement, path: str) -> Any:
        self.origins[path] = statement.origin
        texts = [self._text(scope, formula, path) for formula in statement.formulas]
        fields = given(name=statement.name) | {statement.verb: texts[0] if len(texts) == 1 else texts}
        fields |= {key: value for key in ("at", "tolerance") if (value := getattr(statement, key)) is not None}
        return texts[0] if list(fields) == ["require"] and len(texts) == 1 else fields

    def _single(self, scope: Scope, value: Any, path: str) -> str:
        # Beside the game's own `t`, a list of numbers is read as one for each step.
        lifted = arrays.Entries(*arrays.entrywise(lambda formula, _: formula, value, self._game.t))
        if lifted.shape:
            raise self._fault(path, f"Expected a single formula, but this has the shape {lifted.shape}.")
        return self._text(scope, lifted.entries[0], path)

    def _text(self, scope: Scope, formula: Formula, path: str) -> str:
        try:
            return formula.write(functools.partial(self._spellings.spell, scope))
        except InvalidGameError as fault:
            raise self._fault(path, str(fault)) from None

    def _fault(self, path: str, message: str) -> InvalidGameError:
        place = f"{path} ({self.origins[path]})" if path in self.origins else path
        return InvalidGameError(f"{place}: {message}", {path: [message]})


def solver_options(options: Json) -> Json:
    """Options as a document spells them, with names in place of symbols."""
    return {camel_case(key): named(value) for key, value in options.items()}


def named(value: Any) -> Any:
    """A copy in which each symbol or player, as a value or as a key, has become its name in a request."""
    if isinstance(value, Expression):
        return str(value)
    if isinstance(value, Player):
        return value.name
    if isinstance(value, Mapping):
        return {named(key): named(item) for key, item in value.items()}
    return [named(item) for item in value] if isinstance(value, list | tuple) else plain(value)


def _is_start(attribute: str, value: Any) -> bool:
    """A study and a control loop replace an initial state, so it stays a number."""
    return attribute == "initial" and arrays.is_data(value)


def _parameters(scope: Scope, *, are_arrays: bool) -> Json:
    parameters = [symbol for symbol in scope.symbols.values() if isinstance(symbol, Parameter)]
    return {each.name: each.value for each in parameters if bool(each.shape) == are_arrays}


def _guesses(player: Player) -> Json:
    guesses: Json = {}
    for decision in player.symbols.values():
        if not isinstance(decision, Decision) or decision.guess is None:
            continue
        if decision.shape and arrays.is_data_array(decision.guess):
            import numpy as np

            guesses[decision.name] = np.broadcast_to(plain(decision.guess), decision.shape).ravel()
        else:
            guesses[decision.name] = decision.guess
    return {name: plain(guess) for name, guess in guesses.items()}
