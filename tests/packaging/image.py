"""The Dockerfile followed by hand: its build stage runs in a scratch folder, and its program as a local process."""

import functools
import json
import shlex
import shutil
import unittest
from collections.abc import Mapping
from pathlib import Path

from servers import Server, free_port
from workspace import clone, new_folder, run

Stage = list[tuple[str, str]]


@functools.cache
def stages() -> list[Stage]:
    found: list[Stage] = []
    for line in (clone() / "Dockerfile").read_text().replace("\\\n", " ").splitlines():
        if line and not line.startswith("#"):
            instruction, arguments = line.split(maxsplit=1)
            if instruction == "FROM":
                found.append([])
            found[-1].append((instruction, arguments))
    return found


def final(instruction: str) -> str:
    """The arguments of an instruction of the last stage."""
    return dict(stages()[-1])[instruction]


def settings() -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in shlex.split(final("ENV")))


@functools.cache
def program() -> Path:
    """Runs the build stage, and returns the folder that the last stage copies from it."""
    root = working = new_folder()
    for instruction, arguments in stages()[0][1:]:
        match instruction:
            case "WORKDIR":
                working = root / arguments.lstrip("/")
            case "COPY":
                *patterns, target = arguments.split()
                for pattern in patterns:
                    _copy(pattern, working / target)
            case "RUN":
                run("sh", "-c", arguments, cwd=working)
            case _:
                raise AssertionError(f"These tests cannot follow {instruction}.")
    return root / final("COPY").split()[1].lstrip("/")


def start(test: unittest.TestCase, environment: Mapping[str, str]) -> Server:
    """As a container starts, but on a free loopback port and with a scratch folder for its volume."""
    port = free_port()
    local = {"ASPNETCORE_HTTP_PORTS": str(port), "ASPNETCORE_URLS": f"http://127.0.0.1:{port}"}
    volume = {name: str(new_folder()) for name, value in settings().items() if value == final("VOLUME")}
    command = json.loads(final("ENTRYPOINT"))
    return Server(test, command, port, {**settings(), **volume, **local, **environment}, cwd=program())


def _copy(pattern: str, target: Path) -> None:
    sources = list(clone().glob(pattern))
    if not sources:
        raise AssertionError(f"The Dockerfile copies {pattern}, which does not exist.")
    ignored = [line.removeprefix("**/") for line in (clone() / ".dockerignore").read_text().split()]
    target.mkdir(parents=True, exist_ok=True)
    for source in sources:
        if source.is_dir():
            shutil.copytree(source, target, ignore=shutil.ignore_patterns(*ignored), dirs_exist_ok=True)
        else:
            shutil.copy(source, target)
