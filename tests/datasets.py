"""Small synthetic data for the tests of what people see."""

import numpy as np

import hfc_core as hfc
from ui.sources import Source

from . import reference


def scores_csv(means, sds, sizes, labels=None, seed=0):
    """Observations with exactly these means and SDs."""
    random = np.random.default_rng(seed)
    labels = labels or [f"G{index + 1}" for index in range(len(means))]
    lines = ["group,score"]
    for label, mean, sd, size in zip(labels, *np.broadcast_arrays(means, sds, sizes), strict=True):
        noise = random.standard_normal(size)
        values = mean + sd * (noise - noise.mean()) / noise.std(ddof=1)
        lines += [f"{label},{value!r}" for value in values.tolist()]
    return "\n".join(lines).encode()


def analysed(content, **settings):
    return hfc.analyze(hfc.read(content, "data.csv"), **settings)


def reference_case(name, **settings):
    """The analysis and its source."""
    source = Source(f"{name}.csv", reference.FILES / f"{name}.csv")
    return hfc.analyze(hfc.read(source.data(), source.name), **settings), source
