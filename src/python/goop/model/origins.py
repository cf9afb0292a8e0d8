"""Where in the user's program a part of a game was written, so that a fault can point there."""

import inspect
from pathlib import Path


def origin() -> str:
    """The nearest caller outside this package."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("goop."):
        frame = frame.f_back
    return "" if frame is None else f"{Path(frame.f_code.co_filename).name}, line {frame.f_lineno}"
