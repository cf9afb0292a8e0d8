"""How far a job has come, shown on one line."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

BAR_WIDTH = 20


@dataclass(frozen=True)
class Progress:
    """`phase` is `queued`, a phase of a solve, `steps` or `instances`. `fraction` rises from 0 to 1."""

    phase: str
    fraction: float


class ProgressLine:
    """By default it shows on a terminal and in a notebook. A function gets each report in its place."""

    def __init__(self, wanted: bool | Callable[[Progress], object] | None) -> None:
        self._wanted = _is_watched() if wanted is None else wanted
        self._width = 0

    def show(self, progress: Progress) -> None:
        if callable(self._wanted):
            self._wanted(progress)
        elif self._wanted:
            bar = "#" * int(progress.fraction * BAR_WIDTH)
            line = f"[{bar:{BAR_WIDTH}}] {progress.fraction:4.0%} {progress.phase}"
            self._width = max(self._width, len(line))
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
