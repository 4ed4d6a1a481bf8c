"""The means of independent groups."""

import numpy as np

from ..messages import Undefined
from ..rows.groups import Groups
from ..rows.moments import Moments
from ..statistics import omnibus
from ..statistics.estimates import Estimates, IndependentParts, Pooled, Standardizer
from ..statistics.named import FTest, f_test
from .model import Model, Omnibus
from .reasons import lacking_variance


def one_way(groups: Groups) -> Model:
    return Model(estimates=means_of(groups), omnibus=omnibus_of(groups), checked=groups)


def means_of(groups: Groups) -> Estimates:
    return estimates_of(groups.moments, groups.labels, groups.origin)


def estimates_of(moments: Moments, labels: tuple[str, ...] = (), origin: float = 0.0) -> Estimates:
    """The moments may hold many samples."""
    sizes = moments.sizes
    return Estimates(
        kind="means",
        labels=labels or tuple(f"{number:03}" for number in range(moments.k)),
        values=moments.means,
        origin=origin,
        counts=sizes,
        pooled=Pooled(1 / sizes, moments.ms_within, moments.df_within),
        own=IndependentParts(moments.variances / sizes, np.maximum(sizes - 1, 1)),
        standardizer=Standardizer("the pooled SD of all groups", np.sqrt(moments.ms_within), moments.variances),
    )


def omnibus_of(groups: Groups) -> Omnibus:
    moments = groups.moments
    welch: FTest | Undefined = (
        f_test("Welch's F", omnibus.welch(moments))
        if (moments.variances > 0).all()
        else lacking_variance(groups.labels, moments.variances, "Welch's F")
    )
    brown_forsythe: FTest | Undefined = (
        f_test("Brown-Forsythe F", omnibus.brown_forsythe(moments))
        if moments.sizes.min() > 1
        else lacking_variance(groups.labels, moments.variances, "The Brown-Forsythe F")
    )
    return Omnibus(fisher=f_test("Fisher's F", omnibus.fisher(moments)), welch=welch, brown_forsythe=brown_forsythe)
