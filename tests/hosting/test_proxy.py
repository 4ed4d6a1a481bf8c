"""deploy/nginx.conf, in a real nginx on loopback, before two app processes."""

import gzip
import io
import os
import shutil
import tempfile
import zipfile
from pathlib import Path

import pytest

from tests.serving import ROOT, free_port, running, serving, wait_for

from .homework import hand_in, homework
from .visitor import Visitor

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed.")


def configuration(port, first, second):
    site = (ROOT / "deploy/nginx.conf").read_text()
    for example, real in (
        ("listen 80;", f"listen 127.0.0.1:{port};"),
        (":8001;", f":{first};"),
        (":8002;", f":{second};"),
    ):
        assert site.count(example) == 1
        site = site.replace(example, real)
    folders = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    return f"daemon off; pid nginx.pid; error_log stderr; events {{}} http {{ access_log off; {folders}\n{site}}}"


@pytest.fixture(scope="module")
def servers():
    with serving() as first, serving() as second:
        yield first, second


@pytest.fixture(scope="module")
def url(servers):
    assert NGINX, "CI must install nginx."
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "nginx.conf").write_text(configuration(port, *(server.port for server in servers)))
        with running([NGINX, "-p", folder, "-c", "nginx.conf"]) as process:
            wait_for(f"http://127.0.0.1:{port}/contrasts/health", process)
            yield f"http://127.0.0.1:{port}/contrasts/"


def test_visitors_from_one_address_spread_over_the_processes_and_stay_with_theirs(url, servers):
    """Routes are random: all 40 would fall to one process less than once in a billion runs."""
    used = set()
    for number in range(40):
        work = homework(number)
        with Visitor(url) as visitor:
            hand_in(visitor, work)
            (holder,) = [server for server in servers if work.content in server.stored()]
            used.add(holder.port)
            status, _, report = visitor.download("report?format=xlsx")
            assert status == 200
            assert work.mark.encode() in zipfile.ZipFile(io.BytesIO(report)).read("xl/sharedStrings.xml")
        if number >= 5 and len(used) == 2:
            break
    assert len(used) == 2


def test_an_upload_over_nginxs_default_limit(url):
    work = homework(50, size=30_000)
    assert len(work.content) > 2**20
    with Visitor(url) as visitor:
        hand_in(visitor, work)


def test_the_prefix_without_its_slash_leads_to_the_page(url):
    with Visitor(url) as visitor:
        visitor.url = url.removesuffix("/")
        assert b"Human-Friendly Contrasts" in visitor.request("")[2]


def test_static_files_come_from_under_the_prefix_compressed_and_cached(url):
    with Visitor(url) as visitor:
        paths = visitor.static_files()
        assert any("plotly" in path for path in paths)
        for path in paths:
            assert path.startswith("lib/")
            status, plain_headers, plain = visitor.request(path)
            _, headers, packed = visitor.request(path, headers={"Accept-Encoding": "gzip, br"})
            assert (status, plain_headers["Content-Encoding"], headers["Content-Encoding"]) == (200, None, "gzip")
            assert gzip.decompress(packed) == plain
            assert headers["Content-Type"] == plain_headers["Content-Type"]
            assert "immutable" in headers["Cache-Control"]
            assert "immutable" in plain_headers["Cache-Control"]
        status, headers, _ = visitor.request("lib/absent.js", headers={"Accept-Encoding": "gzip"})
        assert (status, headers["Cache-Control"]) == (404, None)
