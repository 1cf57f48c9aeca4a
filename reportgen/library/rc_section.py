"""A rectangular reinforced-concrete section by the deformation model, in N and mm.

y runs down from mid-depth. Compression and sagging are positive, and the strain is eps0 - kappa*y.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

# Four points are exact for a fifth-degree law times a lever arm, and unlike the closed form hold at kappa = 0.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True)
class Section:
    b: float
    h: float
    f_c: float
    f_ct: float
    eps_c1: float
    coefficients: tuple[float, ...]
    bars: tuple[tuple[float, float], ...]  # area and y
    f_y: float
    E_s: float
    k_s: float
    eps_ud: float

    @property
    def eps_y(self) -> float:
        return self.f_y / self.E_s

    @property
    def E_c(self) -> float:
        return self.coefficients[0] * self.f_c / self.eps_c1

    @property
    def eps_ct(self) -> float:
        return 2 * self.f_ct / self.E_c

    def top_strain(self, eps0: Numbers, kappa: Numbers) -> Numbers:
        """At the more compressed face, whichever it is."""
        return eps0 + np.abs(kappa) * self.h / 2

    def bar_stress(self, strain: Numbers) -> Numbers:
        hardening = (self.k_s - 1) * self.f_y / (self.eps_ud - self.eps_y)
        size = np.abs(strain)
        return np.sign(strain) * np.minimum(self.E_s * size, self.f_y + hardening * (size - self.eps_y))

    def forces(self, eps0: Numbers, kappa: Numbers) -> tuple[Numbers, Numbers]:
        """The axial force, and the moment about mid-depth."""
        h, side, slope = self.h, np.where(kappa < 0, -1.0, 1.0), np.abs(kappa)
        e_1 = self.top_strain(eps0, kappa)
        x_c = np.clip(e_1 / np.maximum(slope, 1e-300), 0, h)
        depths = x_c[..., None] * (_POINTS + 1) / 2
        levels = (e_1[..., None] - slope[..., None] * depths) / self.eps_c1
        layers = self.f_c * np.polynomial.polynomial.polyval(levels, (0, *self.coefficients))
        layers = layers * self.b * x_c[..., None] * _WEIGHTS / 2
        psi = np.interp(slope * h - e_1, (0, self.eps_ct, self.eps_y), (0, 1, 0))
        tension = psi * self.f_ct * self.b * (h - x_c)
        force = layers.sum(axis=-1) - tension
        moment = side * ((layers * (h / 2 - depths)).sum(axis=-1) + tension * x_c / 2)
        for area, y in self.bars:
            in_bars = self.bar_stress(eps0 - kappa * y) * area
            force, moment = force + in_bars, moment - in_bars * y
        return force, moment

    def cracking_moment(self) -> float:
        """With no axial force, and the bottom face at the cracking strain."""
        from scipy.optimize import brentq

        def forces_at(top: float) -> tuple[Numbers, Numbers]:
            return self.forces(np.array((top - self.eps_ct) / 2), np.array((top + self.eps_ct) / self.h))

        return float(forces_at(brentq(lambda top: forces_at(top)[0], 0, self.eps_c1, xtol=1e-16))[1])
