"""Integrals, roots, extremes and slopes of a function of one float, through SciPy."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import numpy as np

Curve = Callable[[float], float]

ROOT_SCAN = 32
EXTREME_SCAN = 200
_INTEGRAL_ACCURACY = 1e-9
_SLOPE_ACCURACY = 1e-6


def integral(curve: Curve, low: float, high: float, breaks: list[float]) -> float | None:
    """None if the quadrature does not converge. `breaks` are where the curve may jump or kink."""
    from scipy.integrate import quad

    sizes: list[float] = []

    def watched(x: float) -> float:
        y = curve(x)
        sizes.append(abs(y))
        return y

    if low == high:
        return 0.0
    result = quad(
        watched,
        low,
        high,
        epsabs=0,
        epsrel=1e-11,
        limit=200 + len(breaks),
        points=breaks or None,
        full_output=1,
    )
    total, error, *_ = result
    if len(result) == 3:
        return float(total) if abs(total) > error else 0.0
    # QUADPACK also complains of round-off when the true value is near zero, where no relative accuracy
    # is possible. The typical size is a lower quantile, since the points crowd round a pole.
    typical = float(np.quantile([size for size in sizes if size] or [0], 0.25)) * abs(high - low)
    if "occurrence of roundoff" not in result[3] or error > _INTEGRAL_ACCURACY * max(abs(total), typical):
        return None
    return float(total) if abs(total) > error else 0.0


def roots(curve: Curve, low: float, high: float) -> list[float]:
    """Every root that a scan of the interval brackets. A jump across zero is not a root."""
    from scipy.optimize import brentq

    points = [(x, curve(x)) for x in np.linspace(low, high, ROOT_SCAN + 1).tolist()]
    found = [x for x, y in points if y == 0]
    for (x_1, y_1), (x_2, y_2) in pairwise(points):
        if y_1 < 0 < y_2 or y_2 < 0 < y_1:
            root = float(brentq(curve, x_1, x_2, xtol=1e-300, rtol=1e-14, maxiter=200, disp=False))
            if abs(curve(root)) <= 1e-6 * max(abs(y_1), abs(y_2)):
                found.append(0.0 if abs(root) < 1e-30 * (high - low) else root)
    return sorted(found)


def peak(curve: Curve, low: float, high: float) -> float:
    """Where the curve is greatest: a scan, then each of its best humps refined."""
    from scipy.optimize import minimize_scalar

    xs = np.linspace(low, high, EXTREME_SCAN + 1).tolist()
    ys = [curve(x) for x in xs]
    humps = [i for i, y in enumerate(ys) if y >= max(ys[max(i - 1, 0) : i + 2])]
    best = max(humps, key=ys.__getitem__)
    best_x, best_y = xs[best], ys[best]
    for i in sorted(humps, key=lambda i: -ys[i])[:5]:
        # Searching by the offset from a scan point keeps SciPy's relative tolerance from dominating.
        bounds = (xs[max(i - 1, 0)] - xs[i], xs[min(i + 1, EXTREME_SCAN)] - xs[i])
        options = {"xatol": 1e-13 * (high - low)}
        found = minimize_scalar(lambda dx, x=xs[i]: -curve(x + dx), bounds=bounds, options=options)
        if -found.fun > best_y + 1e-14 * abs(best_y):
            best_x, best_y = xs[i] + float(found.x), -float(found.fun)
    return float(best_x)


def is_pole(curve: Curve, at: float, low: float, high: float) -> bool:
    """Towards a finite peak the curve's rise dies out; towards a pole it keeps growing."""
    side = (high - low) * (1 if at < (low + high) / 2 else -1)
    far, near, nearer = (curve(at + side * share) for share in (1e-3, 1e-5, 1e-7))
    return nearer - near > 0.9 * (near - far) > 1e-6 * abs(near)


def slope(curve: Curve, at: float, step: float) -> float | None:
    """None where the slopes from the left and from the right disagree, as at a kink."""
    from scipy.differentiate import derivative

    vectorised = np.vectorize(curve, otypes=[float])
    for reach in (step, step / 100, step / 10_000):
        far, near = (max(abs(curve(at + side * reach / n) - curve(at)) for side in (-1, 1)) for n in (1, 10))
        # A curve that shoots up within the step would drown its slope in the allowance for noise.
        if far > 1e4 * near and reach > step / 1000:
            continue
        sides = derivative(
            vectorised, at, initial_step=reach, step_direction=[0, -1, 1], order=6, maxiter=3
        ).df
        noise = 1e-10 * max(abs(curve(at + shift)) for shift in (-reach, 0, reach)) / reach
        if float(np.ptp(sides)) <= _SLOPE_ACCURACY * abs(sides[0]) + 1e3 * noise:
            return float(f"{sides[0]:.10g}") if abs(sides[0]) > noise else 0.0
    return None
