"""Hip pitch, knee and ankle pitch, with the nine parameters of appendix C."""

from __future__ import annotations

import numpy as np

from nao_gait.numerics import GRAVITY, Floats
from nao_gait.papers.dynamics.model import LegModel, Segment
from nao_gait.signals import Array

_SUM = np.tril(np.ones((3, 3)))  # from joint angles to each link's angle from the vertical
_PAIRS = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (0, 2))  # the links that each of J1 to J6 couples


class PlanarLeg(LegModel):
    """The defaults are section 5.4.1.1's. `centres` are from each link's upper joint."""

    def __init__(
        self,
        masses: Floats = (0.3897, 0.2914, 0.1618),
        inertias: Floats = (0.00159107278, 0.00112865226, 0.00064434250),
        lengths: Floats = (0.1, 0.1029, 0.04519),
        centres: Floats = (0.05373, 0.04936, 0.03239),
    ) -> None:
        self._lengths, self.sole = np.array(lengths), (0.0, 0.0, -lengths[2])
        self.segments = tuple(
            Segment((0.0, 0.0, -above), (0.0, 1.0, 0.0), mass, (0.0, 0.0, -centre), (inertia,) * 3 + (0.0,) * 3)
            for above, mass, centre, inertia in zip((0.0, *lengths), masses, centres, inertias)
        )
        carried = [sum(masses[link + 1 :]) for link in range(3)]
        moments = [masses[i] * centres[i] + carried[i] * lengths[i] for i in range(3)]
        own = [inertias[i] + masses[i] * centres[i] ** 2 + carried[i] * lengths[i] ** 2 for i in range(3)]
        coupling = [own[i] if i == j else lengths[i] * moments[j] for i, j in _PAIRS]
        self.parameters = np.array([*coupling, *(GRAVITY * moment for moment in moments)])

    def regressor(self, q: Array, velocity: Array, reference_velocity: Array, reference_acceleration: Array) -> Array:
        angles, acceleration = _SUM @ q, _SUM @ reference_acceleration
        spins = (_SUM @ velocity) * (_SUM @ reference_velocity)
        on_links = np.zeros((3, 9))
        for column, pair in enumerate(_PAIRS):
            for i, j in {pair, pair[::-1]}:
                apart = angles[i] - angles[j]
                on_links[i, column] = np.cos(apart) * acceleration[j] + np.sin(apart) * spins[j]
        on_links[:, 6:] = np.diag(np.sin(angles))
        return np.asarray(_SUM.T @ on_links)

    def pose(self, q: Array) -> Array:
        """The sole's x, z and pitch."""
        angles = _SUM @ q
        return np.array([-self._lengths @ np.sin(angles), -self._lengths @ np.cos(angles), angles[2]])

    def jacobian(self, q: Array) -> Array:
        angles = _SUM @ q
        return np.asarray(np.array([-self._lengths * np.cos(angles), self._lengths * np.sin(angles), [0, 0, 1]]) @ _SUM)

    def drift(self, q: Array, velocity: Array) -> Array:
        """J' q'."""
        angles, swings = _SUM @ q, self._lengths * (_SUM @ velocity) ** 2
        return np.array([swings @ np.sin(angles), swings @ np.cos(angles), 0.0])
