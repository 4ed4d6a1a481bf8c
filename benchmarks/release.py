"""The same work through the public interface, here and in a checkout of an earlier release. All data are synthetic.

python -m benchmarks.release PATH_TO_CHECKOUT
"""

import json
import subprocess
import sys
import time
from functools import partial
from inspect import signature

import numpy as np
import pandas as pd

_TURNS = 5
_MOST_RATIO = 1.15


def frame_of(sizes):
    random = np.random.default_rng(len(sizes))
    groups = np.arange(len(sizes)).repeat(sizes)
    scores = random.normal(random.normal(50, 6, len(sizes))[groups], random.uniform(5, 15, len(sizes))[groups])
    return pd.DataFrame({"group": np.char.add("G", groups.astype(str)), "score": scores.round(2)})


def works():
    """The first release had no calibrated Welch test, so Scheffé's leads here. `benchmarks.models` times that one."""
    import hfc_core as hfc

    def read(sizes, numbered=False):
        return partial(hfc.read, frame_of(sizes).to_csv(index=numbered, index_label="id").encode())

    def every_table(frame):
        return lambda: hfc.analyze(frame, lead="scheffe").to_dict()

    def part(name, sizes):
        data = hfc.read(frame_of(sizes))
        return lambda: getattr(hfc.analyze(data, lead="scheffe"), name)

    def unequal(k):
        return np.random.default_rng(k).integers(5, 101, k)

    rules = hfc.Rules(**({"finding": False} if "finding" in signature(hfc.Rules).parameters else {}))
    simulate = partial(hfc.simulate, rules=rules)
    return {
        "Start Python and import": partial(subprocess.run, [sys.executable, "-c", "import hfc_core"], check=True),
        "Read 240 rows": read([30] * 8),
        "Read 1,000,000 rows": read([250_000] * 4),
        "Read 1,000,000 numbered rows": read([250_000] * 4, numbered=True),
        "Every table, 8 groups of 30": every_table(frame_of([30] * 8)),
        **{f"Best 100 of {k} groups": part("barcikowski", unequal(k)) for k in (4, 8, 12, 14, 20, 100)},
        **{f"Every pairwise procedure, {k} groups": part("pairwise", unequal(k)) for k in (8, 100)},
        "Calibrate 12 groups, equal variances": part("calibrated", unequal(12)),
        "Simulate 100,000 samples of 4 × 40": partial(simulate, hfc.Condition([40] * 4, 10), replications=100_000),
        "Simulate 2,000 of 20 unequal groups": partial(simulate, hfc.Condition(unequal(20), 10), replications=2_000),
    }


def quickest(work):
    """Of the runs that fit in a second, since a shared machine only ever adds time."""
    times = []
    while sum(times) < 1:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def main():
    from .baseline import ROOT, baseline_argument, measured_in
    from .timing import machine, verdict

    checkouts = baseline_argument(__doc__), ROOT
    turns = [[measured_in(checkout, __file__) for checkout in checkouts] for _ in range(_TURNS)]
    print(f"{machine()}\n\n| Work | Baseline, ms | Now, ms | Ratio (≤ {_MOST_RATIO}) |\n|---|--:|--:|---|")
    for name in turns[0][0]:
        before, now = np.min([[run[name] * 1000 for run in turn] for turn in turns], axis=0)
        print(f"| {name} | {before:.1f} | {now:.1f} | {now / before:.2f}, {verdict(now <= _MOST_RATIO * before)} |")


if __name__ == "__main__":
    if sys.argv[1:] == ["--here"]:
        print(json.dumps({name: quickest(work) for name, work in works().items()}))
    else:
        main()
