"""The uploads of `benchmarks.classroom`, by turns here and in a checkout of a release. The files are synthetic.

python -m benchmarks.uploads PATH_TO_CHECKOUT
"""

import json
import sys

import numpy as np

_TURNS = 3
_RUSH = "350 within 5 s"
_MOST_RATIO, _MOST_RATIO_IN_A_RUSH = 1.15, 1 / 3
_MOST_MEGABYTES = 1024


def measure():
    """Each checkout is visited by its own `Visitor`, since their pages send different messages."""
    from benchmarks.classroom import files, upload_together, watching_memory
    from tests.hosting.homework import homework
    from tests.serving import serving

    figures = {}
    for name, works, spread in (
        (_RUSH, files(350), 5),
        ("35 within 5 s", files(35), 5),
        ("35 within 5 s, every other file a workbook", files(35, workbooks=2), 5),
        ("35 at the same instant", files(35), 0),
        ("5 of 1,000,000 rows, 3 s apart", [homework(2, groups=5, size=200_000)] * 5, 15),
    ):
        with serving() as server, watching_memory(server) as memory:
            seconds = upload_together(server, works, spread, already_open=True)
        answered = [one for one in seconds if one is not None] or np.inf
        figures[name] = np.percentile(answered, 95), seconds.count(None), max(memory)
    return figures


def main():
    from .baseline import ROOT, baseline_argument, measured_in
    from .timing import machine, verdict

    checkouts = baseline_argument(__doc__), ROOT
    turns = [[measured_in(checkout, __file__) for checkout in checkouts] for _ in range(_TURNS)]
    print(f"{machine()}\n\nSeconds in which 95% are answered: the median of {_TURNS} turns, and their range.\n")
    print("| Visitors | Baseline | Now | Ratio | Errors | Peak MB: baseline, now | Target |\n|---|" + "--:|" * 6)
    for name in turns[0][0]:
        seconds, errors, megabytes = np.transpose([[run[name] for run in turn] for turn in turns])
        times = " | ".join(f"{np.median(own):.2f} ({own.min():.2f} to {own.max():.2f})" for own in seconds)
        ratio, peaks = np.median(seconds[1]) / np.median(seconds[0]), megabytes.max(axis=1)
        most = _MOST_RATIO_IN_A_RUSH if name == _RUSH else _MOST_RATIO
        met = ratio <= most and not errors[1].any() and peaks[1] < _MOST_MEGABYTES
        print(
            f"| {name} | {times} | {ratio:.2f} | {errors[1].sum():.0f} | {peaks[0]:.0f}, {peaks[1]:.0f} "
            f"| {most:.2f}: {verdict(met)} |"
        )


if __name__ == "__main__":
    if sys.argv[1:] == ["--here"]:
        print(json.dumps(measure()))
    else:
        main()
