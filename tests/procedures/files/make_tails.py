"""Writes tails.csv: the defining integrals in 25-digit arithmetic, with none of the project's code."""

from functools import cache
from pathlib import Path

import mpmath as mp
from mpmath.calculus.quadrature import GaussLegendre

mp.mp.dps = 25
NODES = GaussLegendre(mp.mp).calc_nodes(3, mp.mp.prec)
POINTS = [(3, 1), (2000, 1), (1e6, 2.5), (4, 7), (60, 7), (3.5, 40), (25, 40), (4, 1e6), (12, 1e6), (35, 1e6)]


def any_of(chances):
    return -mp.expm1(mp.fsum(count * mp.log1p(-min(chance, 1)) for chance, count in chances))


def range_tail(means, t):
    width, step = t * mp.sqrt(2), mp.mpf(1) / 12
    total = 0
    for z in (width / 2 + step * i for i in range(-100, 101)):
        below = mp.ncdf(z)
        total += mp.npdf(z) * below ** (means - 1) * any_of([(mp.ncdf(z - width) / below, means - 1)])
    return means * step * total


def modulus_tail(count, t):
    return any_of([(2 * mp.ncdf(-t), count)])


def dunnett_tail(sizes, t):
    control, *others = sizes
    parts = [(mp.sqrt(mp.mpf(n) / (n + control)), mp.sqrt(mp.mpf(control) / (n + control))) for n in others]
    step = min(own for _, own in parts) / 2.5
    total = 0
    for i in range(int((t + 9) / step)):
        z = (i + mp.mpf(0.5)) * step
        total += mp.npdf(z) * any_of([(mp.ncdf((a * z - t) / b) + mp.ncdf((-a * z - t) / b), 1) for a, b in parts])
    return 2 * step * total


@cache
def known_variance(tail, parameter, t):
    return tail(parameter, t)


def studentized(tail, parameter, t, df):
    """∫ G(w) f(w/t)/t dw, on panels that spread from the peak until they add nothing."""
    t, df = mp.mpf(t), mp.mpf(df)
    constant = mp.log(2) + df / 2 * mp.log(df / 2) - mp.loggamma(df / 2)
    peak = t * mp.sqrt(df / (df + t**2))
    width = min(mp.mpf(0.5), 2 ** mp.floor(mp.log(3 * peak / mp.sqrt(2 * df), 2)))

    def panel(start, length):
        points = ((start + length * (1 + x) / 2, weight * length / 2) for x, weight in NODES)
        return mp.fsum(
            weight * known_variance(tail, parameter, w) * mp.exp(constant + df * (mp.log(w / t) - (w / t) ** 2 / 2)) / w
            for w, weight in points
        )

    def cell(i):
        if i or df == int(df):
            return panel(i * width, width)
        return mp.fsum(panel(width / 2**j, width / 2**j) for j in range(1, 18))

    middle = int(peak / width)
    total = cell(middle)
    for direction in (1, -1):
        i = middle + direction
        while i >= 0 and (part := cell(i)) > total * 1e-17:
            total, i = total + part, i + direction
    return total


FAMILIES = [
    ("range", range_tail, 4),
    ("range", range_tail, 100),
    ("modulus", modulus_tail, 6),
    ("modulus", modulus_tail, 4950),
    ("dunnett", dunnett_tail, (12, 5, 10, 30)),
    ("dunnett", dunnett_tail, (2, 60, 100)),
]

if __name__ == "__main__":
    lines = ["distribution,parameter,t,df,tail"]
    for name, tail, parameter in FAMILIES:
        text = " ".join(map(str, parameter)) if name == "dunnett" else parameter
        lines += [f"{name},{text},{t},{df},{mp.nstr(studentized(tail, parameter, t, df), 14)}" for t, df in POINTS]
    Path(__file__).with_name("tails.csv").write_text("\n".join(lines) + "\n")
