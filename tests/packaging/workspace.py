"""A fresh clone of HEAD and scratch folders, all outside the checkout and gone when the run ends."""

import functools
import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

PATIENCE = 600

_scratch = tempfile.TemporaryDirectory(prefix="goop-packages-")


def new_folder() -> Path:
    return Path(tempfile.mkdtemp(dir=_scratch.name))


def run(*command: str | Path, cwd: Path, environment: Mapping[str, str] | None = None) -> str:
    """Returns the command's output, or fails with it."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, **(environment or {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE,
        check=False,
    )
    if done.returncode != 0:
        raise AssertionError(f"{' '.join(map(str, command))} ended with {done.returncode}:\n{done.stdout}")
    return done.stdout


@functools.cache
def clone() -> Path:
    folder = new_folder()
    run("git", "clone", "--quiet", Path(__file__).resolve().parents[2], folder, cwd=folder)
    return folder
