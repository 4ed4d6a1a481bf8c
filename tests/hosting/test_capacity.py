import psutil
import pytest
from websockets.exceptions import ConnectionClosed

from tests.serving import eventually, serving
from ui.server.capacity import Capacity
from ui.server.memory import memory_available

from .homework import hand_in, homework
from .visitor import Refused, Visitor


def test_newcomers_are_stopped_before_those_who_return_and_those_at_work():
    def at(used):
        capacity = Capacity(10, 10**9, measure=lambda: used)
        capacity.enter()
        return capacity.has_place(returning=False), capacity.has_place(returning=True), capacity.has_room(10**6)

    assert at(7e8) == (True, True, True)
    assert at(8.2e8) == (False, True, True)
    assert at(8.7e8) == (False, False, True)
    assert at(9.5e8) == (False, False, False)


def test_a_server_short_of_memory_turns_away_what_is_new_and_keeps_what_is_open():
    mine = homework(1)
    with serving(HFC_MEMORY_MB="50") as server, Visitor(server.url) as first:
        hand_in(first, mine)
        with Visitor(server.url) as newcomer, pytest.raises(ConnectionClosed):
            newcomer.settled()
        assert first.request("place")[0] == 503
        with pytest.raises(Refused, match="busy"):
            first.upload("large.csv", homework(2, size=5_000).content)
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
