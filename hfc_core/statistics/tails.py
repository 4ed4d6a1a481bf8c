"""Tails and quantiles of t and F. Infinite degrees of freedom give the normal and χ² limits."""

import numpy as np
from scipy import special

from ..arrays import Floats

Numbers = Floats | float
SMALLEST_P = 1e-300
"""What a verdict reports where the tail would underflow to zero."""


def t_tail(t: Numbers, df: Numbers) -> Floats:
    return np.asarray(special.stdtr(df, np.negative(t)))


def t_upper_quantile(alpha: Numbers, df: Numbers) -> Floats:
    return np.asarray(-special.stdtrit(df, alpha))


def f_tail(f: Numbers, df1: Numbers, df2: Numbers) -> Floats:
    if np.isinf(df2).all():
        return np.asarray(special.chdtrc(df1, np.multiply(f, df1)), dtype=np.float64)
    return np.asarray(special.fdtrc(df1, df2, f), dtype=np.float64)


def f_upper_quantile(alpha: Numbers, df1: float, df2: Numbers) -> Floats:
    """The F that leaves `alpha` above it. The reciprocal form avoids forming 1 − alpha."""
    if np.isinf(df2).all():
        return np.asarray(np.ones(np.shape(df2)) * special.chdtri(df1, alpha) / df1)
    return np.asarray(1 / special.fdtri(df2, df1, alpha))


def scheffe_tail(t_squared: Numbers, dimensions: int, df: Numbers) -> Floats:
    """The p that holds over every contrast in a space of so many dimensions (Scheffé 1953): k − 1 for k means."""
    return f_tail(t_squared / dimensions, dimensions, df)


def scheffe_critical(alpha: float, dimensions: int, df: Numbers) -> Floats:
    """On the scale of t²."""
    return dimensions * f_upper_quantile(alpha, dimensions, df)
