"""Each way to install or deploy, tried in a new environment that has only requirements.txt. Needs a package index."""

import io
import json
import lzma
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from tests.reading.test_r_files import content
from tests.serving import CACHE_BYTECODE, ROOT, serving

from .homework import hand_in, homework
from .visitor import Visitor

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="These are the commands for Linux and macOS.")

PRIVATE = (".env", "grades.csv", "notes/private.py", "data/my_class.csv")


def run(*command, cwd=None, **variables):
    environment = os.environ | CACHE_BYTECODE | {"PYTHONPATH": ""} | variables
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def scratch():
    """Deleted afterwards, which pytest's folders are not: an environment takes half a gigabyte."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


@pytest.fixture(scope="module")
def checkout(scratch):
    clutter = shutil.ignore_patterns(".git", ".venv", ".*_cache", ".hypothesis", "__pycache__", "build", "dist")
    return shutil.copytree(ROOT, scratch / "checkout", ignore=clutter)


@pytest.fixture(scope="module")
def environment(scratch):
    run(sys.executable, "-m", "venv", scratch / "environment")
    python, wanted = scratch / "environment/bin/python", ("install", "-r", ROOT / "requirements.txt")
    # uv takes seconds where pip takes a minute, but it does not read pip's settings, such as a mirror.
    if subprocess.run([sys.executable, "-m", "uv", "pip", *wanted, "--python", python], check=False).returncode:
        run(python, "-m", "pip", *wanted)
    return python.parent


@pytest.fixture
def tools(environment):
    """The environment's programs. The project is not installed there."""
    yield environment
    if (environment / "hfc").exists():
        run(environment / "pip", "uninstall", "--yes", "human-friendly-contrasts")


def assert_the_page_works(server):
    with Visitor(server.url) as visitor:
        assert "72 rows used" in visitor.settled()
        assert {visitor.request(path)[0] for path in visitor.static_files()} == {200}
        visitor.act("source", "example", "chick_weights.csv")
        assert "71 rows used" in visitor.settled()
        hand_in(visitor, homework(1, workbook=True))
        status, _, report = visitor.download("report?format=html")
        assert (status, b"pupil1x0" in report) == (200, True)


def assert_a_model_and_its_report_work(server):
    with Visitor(server.url) as visitor:
        visitor.act("source", "example", "anorexia_therapy.csv")
        assert "weight before" in visitor.settled()
        status, _, report = visitor.download("report?format=docx")
        assert status == 200
        with zipfile.ZipFile(io.BytesIO(report)) as parts:
            assert b"weight before" in parts.read("word/document.xml")
            assert any(name.endswith(".png") for name in parts.namelist())


def assert_other_programs_files_are_read(server):
    """R's need a library that nothing else imports, and SAS's a script that runs in a child process."""
    with Visitor(server.url) as visitor:
        assert "12 rows used" in visitor.upload("scores.rds", content("gzip.rds")).settled()
        assert "150 rows used" in visitor.upload("iris", lzma.decompress(content("iris.sas7bdat.xz"))).settled()


def assert_the_command_works(tools, folder):
    shutil.copy(ROOT / "data/plant_growth.csv", folder)
    result = json.loads(run(tools / "hfc", "analyze", "plant_growth.csv", "--format", "json", cwd=folder))
    # R: anova(lm(weight ~ group, PlantGrowth))
    assert result["anova"]["ss_between"] == pytest.approx(3.76634, abs=1e-6)
    with serving([tools / "hfc", "--no-browser"], cwd=folder) as server:
        assert_the_page_works(server)
        assert_a_model_and_its_report_work(server)
        assert_other_programs_files_are_read(server)


def shiny_run(tools, folder):
    return serving([tools / "shiny", "run", "app.py", "--port", "{port}"], cwd=folder)


def test_a_checkout_that_was_never_installed(tools, checkout):
    with shiny_run(tools, checkout) as server:
        assert_the_page_works(server)


def test_the_bundle_holds_the_app_and_nothing_private(tools, checkout, tmp_path):
    cluttered = shutil.copytree(checkout, tmp_path / "checkout")
    for name in (*PRIVATE, "build/bundle/ui/removed.py"):
        (cluttered / name).parent.mkdir(parents=True, exist_ok=True)
        (cluttered / name).write_text("private")
    run(tools / "python", "-m", "deploy.bundle", cwd=cluttered)
    bundle, host = cluttered / "build/bundle", tmp_path / "host"
    run(sys.executable, "-m", "rsconnect.main", "write-manifest", "shiny", bundle, RSCONNECT_DISABLE_VERSION_CHECK="1")

    manifest = json.loads((bundle / "manifest.json").read_text())
    assert manifest["metadata"]["appmode"] == "python-shiny"
    tops = {Path(name).parts[0] for name in manifest["files"]}
    assert tops == {"app.py", "requirements.txt", "LICENSE", "data", "hfc_core", "ui"}
    needed = [path for top in ("hfc_core", "ui") for path in (checkout / top).rglob("*.*")]
    needed = {path.relative_to(checkout).as_posix() for path in needed if path.suffix not in (".pyc", ".typed")}
    assert {name for name in needed if "/." not in name} <= set(manifest["files"])
    for name in manifest["files"]:
        assert (bundle / name).read_bytes() != b"private"
        (host / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(bundle / name, host / name)
    run(tools / "pip", "install", "--no-index", "-r", host / manifest["python"]["package_manager"]["package_file"])
    with shiny_run(tools, host) as server:
        assert_the_page_works(server)


def test_a_wheel(tools, checkout, tmp_path):
    run(tools / "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, checkout)
    run(tools / "pip", "install", "--no-index", *tmp_path.glob("*.whl"))
    assert_the_command_works(tools, tmp_path)


def test_a_git_url(tools, checkout, tmp_path):
    repository = shutil.copytree(checkout, tmp_path / "repository")
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), (*identity, "commit", "-m", "Everything")):
        run("git", *step, cwd=repository)
    run(tools / "pip", "install", f"git+{repository.as_uri()}")
    shutil.rmtree(repository)
    assert_the_command_works(tools, tmp_path)


def test_one_command_in_a_clone(checkout, tmp_path):
    clone = shutil.copytree(checkout, tmp_path / "clone")
    uv = (sys.executable, "-m", "uv", "tool", "run", "--python", sys.executable)
    command = [*uv, "--from", ".", "--constraints", "requirements.txt", "hfc"]
    run(*command, "--version", cwd=clone)
    (clone / "hfc_core/version.py").write_text('__version__ = "99.0"')
    assert "99.0" in run(*command, "--version", cwd=clone), "The code from before a pull was run."
    with serving([*command, "--no-browser"], cwd=clone) as server:
        assert_the_page_works(server)


def replay_dockerfile(checkout, image, variables):
    """Carries out COPY and RUN in the folder `image`, and returns the other instructions."""
    rules = [line for line in (checkout / ".dockerignore").read_text().splitlines() if not line.startswith("#")]
    assert rules[0] == "*"
    context, described = [rule[1:] for rule in rules if rule.startswith("!")], {}
    for line in (checkout / "Dockerfile").read_text().splitlines():
        instruction, _, rest = line.partition(" ")
        if instruction == "COPY":
            source, target = rest.split()
            assert source in (".", *context)
            run("cp", "-R", *(context if source == "." else [source]), image / target, cwd=checkout)
        elif instruction == "RUN":
            run("sh", "-c", rest, cwd=image, **variables)
        else:
            described[instruction] = rest
    return described


def test_the_dockerfiles_steps_without_an_engine(tools, checkout, scratch):
    image, path = scratch / "image", {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    image.mkdir()
    described = replay_dockerfile(checkout, image, path)
    assert not (image / "tests").exists()
    user = int(described["USER"].partition(":")[0])
    assert user != 0
    assert "PORT=8000" in shlex.split(described["ENV"])

    def healthy(port):
        check = described["HEALTHCHECK"].partition(" CMD ")[2]
        environment = os.environ | path | {"PORT": port}
        return subprocess.run(["sh", "-c", check], env=environment, capture_output=True, check=False).returncode == 0

    # Outside a container, the test keeps to loopback.
    command = [part.replace("0.0.0.0", "127.0.0.1") for part in json.loads(described["CMD"])]
    assert command != json.loads(described["CMD"])
    with serving(command, cwd=image, **path) as server:
        assert healthy(str(server.port))
        assert_the_page_works(server)
    assert not healthy(str(server.port))
