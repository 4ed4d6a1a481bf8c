"""Measuring beside a checkout of an earlier release, in the same run."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent


def baseline_argument(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("baseline", type=Path, help="a checkout of the release, whose requirements are installed too")
    baseline: Path = parser.parse_args().baseline.resolve()
    if not (baseline / "app.py").exists():
        parser.error(f"{baseline} is not a checkout: it has no app.py")
    return baseline


def first_on_path(checkout: Path) -> dict[str, str]:
    return {"PYTHONPATH": os.pathsep.join(filter(None, (str(checkout), os.environ.get("PYTHONPATH"))))}


def started_in(checkout: Path, script: str) -> subprocess.Popen[str]:
    """Given `--here`, the script measures the checkout that is first on the path."""
    command, environment = [sys.executable, "-P", script, "--here"], os.environ | first_on_path(checkout)
    pipe = subprocess.PIPE
    return subprocess.Popen(command, cwd=checkout, env=environment, stdin=pipe, stdout=pipe, text=True)


def measured_in(checkout: Path, script: str) -> Any:
    """The JSON that the script prints."""
    process = started_in(checkout, script)
    printed, _ = process.communicate()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return json.loads(printed)
