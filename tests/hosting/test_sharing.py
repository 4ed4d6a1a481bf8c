"""Many visitors on one process: each gets their own answer, and none holds up the rest."""

import asyncio
import inspect
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from shiny import reactive

from hfc_core.messages import InputError
from tests.serving import ROOT, eventually, serving
from ui.page.background import publish
from ui.page.effort import slow_to_read
from ui.server.settings import HostSettings
from ui.server.shiny_internals import lighten_shiny
from ui.sources import Source

from .homework import hand_in, homework
from .visitor import Visitor


@pytest.fixture(scope="module")
def server():
    with serving() as server:
        yield server


def test_each_of_a_class_gets_their_own_numbers(server):
    def attend(number):
        work = homework(number, groups=3 + number % 7, workbook=number % 3 == 0)
        with Visitor(server.url) as visitor:
            return work.is_answered_by(visitor.upload(work.name, work.content).settled())

    with ThreadPoolExecutor(35) as threads:
        assert list(threads.map(attend, range(35))) == [True] * 35
    assert "Traceback" not in server.log.read_text()
    assert "Unexpected" not in server.log.read_text()


def test_a_file_read_ahead_in_a_rush_shows_what_it_would_have_shown_alone(server):
    work = homework(5, groups=6)

    def shown(visitor, meanwhile):
        visitor.change(alpha=0.01, bars="sd")
        job = visitor.announce(work.name, len(work.content))
        visitor.request(job["uploadUrl"], work.content)
        visitor.change(**meanwhile)
        visitor.call("uploadEnd", job["jobId"], "source-file")
        visitor.sees(work.mark)
        text = visitor.settled()
        visitor.change(alpha=0.2)
        return text, visitor.sees("80%") and visitor.settled()

    with ExitStack() as present:
        visitors = [present.enter_context(Visitor(server.url)) for _ in range(7)]
        changes = [{}, {"alpha": 0.1, "bars": "se"}]
        alone = list(map(shown, visitors[:2], changes))
        for unfinished in visitors[4:]:
            unfinished.announce("slow.csv", 100)
        assert list(map(shown, visitors[2:4], changes)) == alone
    assert ("99%" in alone[0][0], "90%" in alone[1][0]) == (True, True)


def test_only_what_is_on_view_is_computed(server):
    with Visitor(server.url) as visitor:
        hand_in(visitor, homework(1))
        assert set(visitor.views) == set(visitor.shown)
        visitor.show("analyze", "anova")
        assert "anova" not in visitor.views
        assert "pupil1x0" in visitor.settled()


def test_a_visitor_is_sent_nothing_when_another_acts(server):
    with Visitor(server.url) as idle, Visitor(server.url) as active:
        idle.settled()
        idle.catch_up()
        hand_in(active, homework(2))
        assert idle.drain() == 0


def test_a_browser_that_stops_reading_holds_up_nobody_and_is_dropped(server):
    def ask_for_a_long_answer():
        stalled.send(method="x" * 12_000_000, args=[], tag=0)

    eventually(lambda: not server.stored())
    stalled = Visitor(server.url, max_queue=1, compression=None)
    try:
        hand_in(stalled, homework(3))
        for _ in range(5):
            stalled.send(method="unknown", args=[], tag=0)
        ask_for_a_long_answer()
        stalled.act("source", "example", "chick_weights.csv")
        eventually(lambda: not server.stored())
        with Visitor(server.url) as other:
            hand_in(other, homework(4))
        for _ in range(4):
            ask_for_a_long_answer()
        eventually(lambda: stalled.download("table")[0] == 404)
    finally:
        stalled.socket.socket.shutdown(socket.SHUT_RDWR)
        stalled.socket.socket.close()


def test_a_cancelled_simulation_stays_cancelled_and_the_next_one_finishes(server):
    with Visitor(server.url) as visitor:
        visitor.show("simulate")
        visitor.act("simulate", "option", {"replications": ["200000"]})
        visitor.act("simulate", "run")
        visitor.until(lambda: "Simulating" in visitor.text() and "Simulating: 0%" not in visitor.text())
        visitor.act("simulate", "cancel")
        assert "cancelled" in visitor.settled()
        visitor.act("simulate", "option", {"replications": ["1234"]})
        visitor.act("simulate", "run")
        assert "Simulating" not in visitor.sees("1,234")


def test_work_that_is_cancelled_while_it_waits_for_the_lock_publishes_nothing(monkeypatch):
    async def scenario():
        lock, value = asyncio.Lock(), reactive.value("cancelled")
        monkeypatch.setattr(reactive, "lock", lambda: lock)
        async with lock:
            late = asyncio.create_task(publish(value, "running"))
            await asyncio.sleep(0.01)
            late.cancel()
        await asyncio.sleep(0.01)
        with reactive.isolate():
            assert value() == "cancelled"
            await publish(value, "finished")
            assert (value(), lock.locked()) == ("finished", False)

    asyncio.run(scenario())


def test_one_file_uses_the_private_parts_of_shiny():
    private = re.compile(r"shiny[\w.]*\._|session\._|vars\(session|set_message_handler|Shiny\.shinyapp")
    sources = [path for ending in ("py", "js") for path in (ROOT / "ui").rglob(f"*.{ending}")]
    assert [path.name for path in sources if private.search(path.read_text("utf-8"))] == ["shiny_internals.py"]


def test_making_a_reactive_reads_no_source_code(monkeypatch):
    lighten_shiny()
    calls = []
    for name in ("stack", "getsourcelines"):
        monkeypatch.setattr(inspect, name, lambda *_, name=name: calls.append(name))
    reactive.calc(lambda: reactive.value(0))
    reactive.value(0)
    monkeypatch.undo()
    assert calls == []


@pytest.mark.parametrize(
    ("content", "slow"),
    [
        (homework(0, groups=8).content, False),
        (homework(0, size=3000).content, True),
        (homework(0, workbook=True).content, True),
        *((b"\n" * 30 + (b"1" + mark) * 500, True) for mark in (b",", b":", b"\t", b"|", b" ")),
        (b'"a\nb",' * 500, True),
    ],
    ids=["small", "long", "workbook", "commas", "colons", "tabs", "bars", "spaces", "one row on many lines"],
)
def test_only_short_narrow_text_is_read_in_the_pages_process(content, slow):
    assert slow_to_read(Source("data", content)) is slow


@pytest.mark.parametrize(("name", "text"), [("HFC_WORKERS", "0"), ("HFC_MAX_ROWS", "1e6"), ("HFC_MAX_GROUPS", "101")])
def test_a_bad_setting_is_named(monkeypatch, name, text):
    monkeypatch.setenv(name, text)
    with pytest.raises(InputError, match=f"{name} is “{text}”"):
        HostSettings.from_environment()
