import asyncio

import psutil
import pytest
from websockets.exceptions import ConnectionClosed

from tests.serving import eventually, serving
from ui.server.capacity import Capacity
from ui.server.memory import memory_available

from .homework import hand_in, homework
from .visitor import Refused, Visitor

MILLION_ROWS = 14_000_000


def holding(used, files=0):
    """A server of 1,000 MB, with as many large files on their way."""
    capacity = Capacity(10, 10**9, measure=lambda: used)
    capacity.enter()
    for visitor in range(files):
        capacity.take_file(visitor, MILLION_ROWS)
    return capacity


def test_newcomers_are_stopped_first_then_new_data_and_last_earlier_work():
    def at(used):
        capacity = holding(used)
        new_file, earlier_file = (capacity.has_room_for_file(0, 200_000, returning) for returning in (False, True))
        earlier_work = {earlier_file, capacity.has_place(returning=True), capacity.has_room_for_answer(10**6)}
        return capacity.has_place(returning=False), new_file, earlier_work

    assert at(7e8) == (True, True, {True})
    assert at(8.2e8) == (False, True, {True})
    assert at(9.2e8) == (False, False, {True})
    assert at(9.8e8) == (False, False, {False})


def test_files_on_their_way_count_before_they_are_in_memory():
    assert holding(4.2e8, files=1).has_room_for_file("another", MILLION_ROWS)
    full = holding(4.2e8, files=3)
    assert not full.has_room_for_file("another", MILLION_ROWS)
    assert not full.has_place(returning=False)
    assert full.has_room_for_file(0, MILLION_ROWS)
    full.leave(1)
    assert full.has_room_for_file("another", MILLION_ROWS)


@pytest.mark.parametrize(
    ("used", "expected"),
    [
        (3e8, ["0 starts", "1 starts", "small starts", "0 ends", "1 ends", "small ends"]),
        (6e8, ["0 starts", "small starts", "0 ends", "small ends", "1 starts", "1 ends"]),
    ],
)
def test_large_jobs_take_turns_when_memory_is_short_and_small_ones_pass(used, expected):
    capacity, events = holding(used, files=2), []

    async def job(visitor):
        async with capacity.room_to_work(visitor):
            events.append(f"{visitor} starts")
            await asyncio.sleep(0)
            events.append(f"{visitor} ends")

    async def together():
        await asyncio.gather(*map(job, (0, 1, "small")))

    asyncio.run(together())
    assert events == expected


def test_a_server_short_of_memory_turns_away_what_is_new_and_keeps_what_is_open():
    mine = homework(1)
    with serving(HFC_MEMORY_MB="50") as server, Visitor(server.url) as first:
        hand_in(first, mine)
        with Visitor(server.url) as newcomer, pytest.raises(ConnectionClosed):
            newcomer.settled()
        assert first.request("place")[0] == 503
        with pytest.raises(Refused, match="busy"):
            first.upload("large.csv", homework(2, size=5_000).content)
        first.act("source", "paste", {"cells": [homework(2, size=5_000).content.decode()]})
        assert "no room for these data" in first.catch_up().notices[-1]
        assert len(first.notices) == 2
        first.change(alpha=0.01)
        assert mine.is_answered_by(first.sees("99%"))
        first.leave()
        eventually(lambda: first.request("place")[0] == 204)


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/", {"memory.max": "1000"}),
        ("0::/system/app", {"system/app/memory.max": "1000", "system/memory.max": "max"}),
        ("0::/system/app", {"system/app/memory.max": "2000", "system/memory.max": "1000", "other/memory.max": "10"}),
        ("5:cpu:/other\n4:memory:/docker/a:b", {"memory/memory.limit_in_bytes": "1000"}),
    ],
    ids=["a container", "a service", "a service's parent", "a container under control groups 1"],
)
def test_the_lowest_cap_above_the_process_is_its_memory(membership, files, tmp_path):
    assert memory_available(tmp_path) == psutil.virtual_memory().total
    for name, text in {"../../../proc/self/cgroup": membership, **files}.items():
        path = (tmp_path / "sys/fs/cgroup" / name).resolve()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
    assert memory_available(tmp_path) == 1000
