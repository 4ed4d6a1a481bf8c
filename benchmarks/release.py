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

_TURNS = 25
_MOMENT_SECONDS = 0.1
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
    """Of the runs that fit in a moment, since a shared machine only ever adds time."""
    times = []
    while sum(times) < _MOMENT_SECONDS:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def seconds_in(process, name):
    print(json.dumps(name), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main():
    """The machine's speed drifts by more than the target allows, so each ratio is of two runs that follow at once."""
    from .baseline import ROOT, baseline_argument, started_in
    from .timing import machine, verdict

    with started_in(baseline_argument(__doc__), __file__) as baseline, started_in(ROOT, __file__) as current:
        print(f"{machine()}\n\nMedians of {_TURNS} turns.\n")
        print(f"| Work | Baseline, ms | Now, ms | Ratio (≤ {_MOST_RATIO}) |\n|---|--:|--:|---|")
        for name in works():
            turns = np.array([[seconds_in(process, name) for process in (baseline, current)] for _ in range(_TURNS)])
            (before, now), ratio = 1000 * np.median(turns, axis=0), np.median(turns[:, 1] / turns[:, 0])
            print(f"| {name} | {before:.1f} | {now:.1f} | {ratio:.2f}, {verdict(ratio <= _MOST_RATIO)} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--here"]:
        by_name = works()
        for line in sys.stdin:
            print(quickest(by_name[json.loads(line)]), flush=True)
    else:
        main()
