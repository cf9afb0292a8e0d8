"""The ways to install the package, with no index to ask."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import ROOT


@pytest.mark.parametrize("way", ["the README's", "a git URL"])
def test_it_installs_with_its_types_and_the_services_version(way: str, tmp_path: Path) -> None:
    clone, target = tmp_path / "clone", tmp_path / "installed"
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    line = re.search(r"^pip install .*", (clone / "README.md").read_text(), re.MULTILINE)[0]
    command = shlex.split(line) if way == "the README's" else ["pip", "install", f"git+{clone.as_uri()}"]
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--target", target]
    subprocess.run([sys.executable, "-m", *command, *offline], cwd=clone, check=True)

    program = "import goop, importlib.metadata as m; print(goop.__file__, m.version('goop'), len(goop.examples()) > 0)"
    environment = os.environ | {"PYTHONPATH": str(target)}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    version = re.search(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[1]
    assert printed.split() == [str(target / "goop/__init__.py"), version, "True"]
    assert (target / "goop/py.typed").exists()
