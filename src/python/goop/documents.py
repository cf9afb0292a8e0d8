"""Documents as plain dicts: reading one from a file, and finding fields in the forms that the service accepts."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from goop.errors import InvalidGameError

Json = dict[str, Any]

_STRING = r'("(?:[^"\\]|\\.)*")'
_COMMENT = re.compile(_STRING + r"|//[^\n]*|/\*.*?\*/", re.DOTALL)
_TRAILING_COMMA = re.compile(_STRING + r"|,(?=\s*[\]}])")

_FIELDS = (
    *("game", "players", "horizon", "dt", "parameters", "shapes", "solver", "method", "warmStart"),
    *("name", "like", "initialState", "initialControls"),
)


def load(path: str | os.PathLike[str]) -> Json:
    """Reads a game, a simulation or a study from a file: JSON, which may have comments, or YAML."""
    content = Path(path).read_bytes()
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        raise InvalidGameError(f"{path}: The file is not Unicode. Save it as UTF-8.") from None
    return parse(text, str(path))


def parse(text: str, source: str = "The text") -> Json:
    """Reads a document's text."""
    is_json = text.lstrip().startswith(("{", "[", "/"))
    document = _parse_json(text, source) if is_json else _parse_yaml(text, source)
    if not isinstance(document, dict):
        raise InvalidGameError(f'{source} must hold an object, such as {{"players": [...]}}.')
    return document


def plain(value: Any) -> Any:
    """A copy in which NumPy and pandas values, tuples and ranges have become what JSON has."""
    if value is None or type(value) in (str, float, int, bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if hasattr(value, "to_numpy"):
        return plain(value.to_numpy())
    return [plain(item) for item in value] if isinstance(value, list | tuple | range) else value


def given(**fields: Any) -> Json:
    """The fields that are neither None nor empty, as a person would write them."""
    return {key: value for key, value in fields.items() if value is not None and value != [] and value != {}}


def camel_case(name: str) -> str:
    return re.sub(r"_([a-z])", lambda match: match[1].upper(), name)


def fold(key: str) -> str:
    """The same for `initialState`, `InitialState` and `initial_state`."""
    return re.sub(r"[\s_-]", "", key).lower()


def respelt(fields: Any, names: Iterable[str] = _FIELDS) -> Json:
    """An object with these fields spelt as in the manual, and without those that are null."""
    spellings = {fold(name): name for name in names}
    entries = fields.items() if isinstance(fields, Mapping) else ()
    return {spellings.get(fold(key)) or key: value for key, value in entries if value is not None}


def players_of(game: Json) -> list[Json]:
    """The players, each with what it takes from the one that it is `like`."""
    listed = respelt(game).get("players", [])
    players: list[Json] = []
    for player in map(respelt, listed if isinstance(listed, list) else [listed]):
        model = next((other for other in players if other.get("name") == player.get("like", ())), None)
        if model is not None:
            del player["like"]
        players.append(player if model is None else _merged(model, player))
    return players


def _parse_json(text: str, source: str) -> Any:
    for pattern in (_COMMENT, _TRAILING_COMMA):
        # Blanks of the same size keep the line and column of a fault.
        text = pattern.sub(lambda match: match[1] or re.sub(r"[^\n]", " ", match[0]), text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as fault:
        raise InvalidGameError(f"{source}, line {fault.lineno}, column {fault.colno}: {fault.msg}.") from None


def _parse_yaml(text: str, source: str) -> Any:
    import yaml

    class Loader(yaml.SafeLoader):
        def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
            _without_repeats([(str(key.value), None) for key, _ in node.value])
            return super().construct_mapping(node, deep)

    # YAML 1.1 would read a variable named `on` as true. The service takes a truth as text.
    dropped = ("tag:yaml.org,2002:bool", "tag:yaml.org,2002:timestamp")
    Loader.yaml_implicit_resolvers = {
        first: [rule for rule in rules if rule[0] not in dropped]
        for first, rules in Loader.yaml_implicit_resolvers.items()
    }
    try:
        return yaml.load(text, Loader)
    except yaml.YAMLError as fault:
        raise InvalidGameError(f"{source}: {fault}") from None


def _merged(base: Json, changes: Json) -> Json:
    merged: Json = plain(base)
    for key, value in changes.items():
        are_objects = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if are_objects else value
    return merged


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    fields: Json = {}
    for key, value in pairs:
        if key in fields:
            raise InvalidGameError(f"The key {key!r} is repeated. Keep one.")
        fields[key] = value
    return fields
