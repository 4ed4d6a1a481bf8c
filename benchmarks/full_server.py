"""More large files than a server of 1 GB has room for. The files are synthetic.

python -m benchmarks.full_server [COMMAND ...]

The command starts the server under a real cap, as `systemd-run --user --scope -p MemoryMax=1G` does.
Without one, only HFC_MEMORY_MB sets the limit.
"""

import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.hosting.homework import hand_in, homework
from tests.hosting.visitor import Refused, Visitor
from tests.serving import SHINY_RUN, serving

from .classroom import files, row, table, watching_memory
from .timing import machine, verdict

_ANSWERED, _BUSY = "answered", "told busy"


def outcome(step, *arguments):
    try:
        step(*arguments)
    except Exception as error:
        if isinstance(error, Refused) and "busy" in str(error):
            return _BUSY
        print(f"{error!r:.1000}", file=sys.stderr)
        return "failed"
    return _ANSWERED


def work_on(visitor, work):
    visitor.change(alpha=0.01)
    text = visitor.settled()
    assert "99% CI" in text, text
    assert work.is_answered_by(text), text
    visitor.show("analyze", "anova")
    assert "Levene" in visitor.settled(), visitor.text()
    status, _, report = visitor.download("report?format=docx")
    assert status == 200, report
    visitor.show("analyze", "result")
    visitor.change(transform="log")
    assert "geometric" in visitor.settled(), visitor.text()


def trial(wrapper, at_once):
    small, large = files(10), homework(2, groups=5, size=200_000)
    limit = {} if wrapper else {"HFC_MEMORY_MB": "1024"}
    with serving((*wrapper, *SHINY_RUN), **limit) as server, watching_memory(server) as memory:
        pupils, others = ([Visitor(server.url).catch_up() for _ in range(count)] for count in (len(small), 12))
        for pupil, work in zip(pupils, small, strict=True):
            hand_in(pupil, work)
        with ThreadPoolExecutor(len(others) if at_once else 1) as threads:
            uploads = list(threads.map(lambda visitor: outcome(hand_in, visitor, large), others))
        newcomer = "has a place" if pupils[0].request("place")[0] == 204 else _BUSY
        admitted = [(visitor, large) for visitor, upload in zip(others, uploads, strict=True) if upload == _ANSWERED]
        at_work = [*admitted, *zip(pupils, small, strict=True)]
        with ThreadPoolExecutor(len(at_work)) as threads:
            later = list(threads.map(lambda pair: outcome(work_on, *pair), at_work))
    met = set(uploads) == {_ANSWERED, _BUSY} and set(later) == {_ANSWERED}
    return counted(uploads), newcomer, counted(later), f"{max(memory):.0f}", verdict(met and max(memory) < 1024)


def counted(outcomes):
    return ", ".join(f"{count} {name}" for name, count in Counter(outcomes).items())


if __name__ == "__main__":
    print(machine())
    table(
        "Ten visitors have small files open, and twelve upload 1,000,000 rows. Then all who have data, at once, change "
        "α, open the ANOVA, save a Word report and take logs. The target: some are told busy, and nothing fails.",
        *("The twelve upload", "Their uploads", "A newcomer", "Those at work", "Peak MB", "Target"),
    )
    for name, at_once in (("One by one", False), ("At the same instant", True)):
        row(name, *trial(sys.argv[1:], at_once))
