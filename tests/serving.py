"""Starts the real app on a free loopback port."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    folder: Path
    """The server's temporary folder, where uploads go."""
    log: Path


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
def serving(command=(sys.executable, "-m", "shiny", "run", "app.py", "--port", "{port}"), cwd=ROOT, **settings):
    """`settings` are environment variables. PORT is one of them."""
    port = free_port()
    with tempfile.TemporaryDirectory() as scratch:
        folder, log = Path(scratch, "tmp"), Path(scratch, "log")
        folder.mkdir()
        environment = os.environ | {"TMPDIR": str(folder), "PORT": str(port)} | settings
        arguments = [str(part).replace("{port}", str(port)) for part in command]
        with log.open("wb") as output:
            process = subprocess.Popen(arguments, cwd=cwd, env=environment, stdout=output, stderr=output)
        try:
            url = f"http://127.0.0.1:{port}/"
            try:
                wait_for(url + "health", process)
            except RuntimeError as error:
                raise RuntimeError(f"{error}\n{log.read_text()}") from None
            yield Server(url, process, folder, log)
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
