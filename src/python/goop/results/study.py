"""The result of a study."""

from __future__ import annotations

from typing import TYPE_CHECKING

from goop.documents import Json
from goop.results.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class StudyResult(Result):
    """`instances` and `baselines` are lists of dicts, as the service gave them."""

    def __init__(self, document: Json, game: Json, job_id: str) -> None:
        super().__init__(document, game, job_id)
        self.instances: list[Json] = document["instances"]
        self.baselines: list[Json] = document["baselines"]

    def to_frame(self) -> pd.DataFrame:
        """One row for each instance: what was drawn, its `status`, and its preferences, variables and definitions."""
        from goop.results.frames import instances

        return instances(self.instances)

    def baselines_frame(self) -> pd.DataFrame:
        """One row for each instance, alpha and preference, with the baseline's `value`, `gap` and `distance`."""
        from goop.results.frames import baselines

        return baselines(self.instances)

    def plot(self) -> Figure:
        """A panel for each preference: its values, against what was drawn if that is one number."""
        from goop.results.plots import plot_study

        return plot_study(self.instances)
