"""Starts the real app on a free loopback port."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
SHINY_RUN = (sys.executable, "-m", "shiny", "run", "app.py", "--port", "{port}")
CACHE_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}
"""Where that variable is set, each server and worker would compile its libraries anew."""


@dataclass
class Server:
    url: str
    port: int
    process: subprocess.Popen
    folder: Path
    """The server's temporary folder, where uploads go."""
    log: Path

    def stored(self):
        """The contents of every upload and download on disk."""
        contents = []
        for folder in self.folder.glob("hfc-*"):
            with suppress(FileNotFoundError):
                contents += [path.read_bytes() for path in folder.iterdir()]
        return contents

    def workers(self):
        return psutil.Process(self.process.pid).children(recursive=True)


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"Still not so after {seconds} seconds"
        time.sleep(0.05)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(url, process, seconds=90):
    deadline = time.monotonic() + seconds
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=5).close()
        except OSError:
            time.sleep(0.1)
    raise RuntimeError(f"Nothing answered at {url}")


@contextmanager
def running(command, **options):
    process = subprocess.Popen(command, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def serving(command=SHINY_RUN, cwd=ROOT, **settings):
    """`settings` are environment variables. PORT is one of them, and is a free port unless given."""
    port = int(settings.get("PORT") or free_port())
    with tempfile.TemporaryDirectory() as scratch:
        folder, log = Path(scratch, "tmp"), Path(scratch, "log")
        folder.mkdir()
        environment = os.environ | CACHE_BYTECODE | {"TMPDIR": str(folder), "PORT": str(port)} | settings
        arguments = [str(part).replace("{port}", str(port)) for part in command]
        url = f"http://127.0.0.1:{port}/"
        with (
            log.open("wb") as output,
            running(arguments, cwd=cwd, env=environment, stdout=output, stderr=output) as process,
        ):
            try:
                wait_for(url + "health", process)
            except RuntimeError as error:
                raise RuntimeError(f"{error}\n{log.read_text()}") from None
            yield Server(url, port, process, folder, log)
