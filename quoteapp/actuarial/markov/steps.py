"""Solves Kolmogorov's forward equations over many spans of time at once.

The method is Radau collocation of order 7, which stays stable however great a force is. Each span is cut
into twice as many steps until its answer stops changing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.markov.forces import Force
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message

_STAGES = 4
_POWERS = np.arange(1, _STAGES + 1)
# The roots of 35x³ - 45x² + 15x - 1, and the step's end.
_NODES = np.array([0.08858795951270394, 0.4094668644407347, 0.7876594617608471, 1.0])
# Row i integrates, from 0 to node i, the polynomial through values at the nodes.
_INTEGRALS = (_NODES[:, None] ** _POWERS / _POWERS) @ np.linalg.inv(_NODES[:, None] ** (_POWERS - 1))

_RELATIVE, _ABSOLUTE, _ROUNDING = 1e-8, 1e-13, 1e-15
_MANY_STEPS, _MOST_STEPS = 64, 4096
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Move:
    """A transition between two states. `pays` has its lump sum in each stream of payments."""

    source: int
    target: int
    force: Force
    pays: Floats


@dataclass(frozen=True, eq=False)
class Equations:
    """The forward equations of a model.

    `rates` are the annuities that are paid continuously, with a row for each state and a column for each
    stream, scaled to at most 1. `interest` is the force of interest in each year. No span may cross an
    anniversary.
    """

    moves: Sequence[Move]
    rates: Floats
    interest: Floats

    def solve(self, starts: Floats, lengths: Floats) -> tuple[Floats, Floats]:
        """For each span and starting state, return the probabilities at its end and its payments' value."""
        states, steps = len(self.rates), 1
        found, _ = self._spans(starts, lengths, steps)
        unsettled = np.arange(len(starts))
        while unsettled.size:
            if (steps := 2 * steps) > _MOST_STEPS:
                reason = message(
                    "the forces change too steeply in year {year} to be followed; give a term that ends"
                    " before then",
                    year=int(starts[unsettled[0]]) + 1,
                )
                raise InputError(reason, "term")
            finer, hazard = self._spans(starts[unsettled], lengths[unsettled], steps)
            allowed = _RELATIVE * np.abs(finer) + _ABSOLUTE
            if steps >= _MANY_STEPS:  # With a very large force, the remaining change is rounding error.
                allowed += _ROUNDING * hazard[:, None, None]
            settled = (np.abs(finer - found[unsettled]) <= allowed).all(axis=(1, 2))
            found[unsettled] = finer
            unsettled = unsettled[~settled]
        found = np.where(self._possible(), np.maximum(found, 0.0), 0.0)
        chances = found[..., :states]
        return chances / chances.sum(axis=-1, keepdims=True), found[..., states:]

    def _possible(self) -> NDArray[np.bool_]:
        """Return which states and streams each state can lead to. The others are set to exactly 0."""
        leads, pays = np.eye(len(self.rates), dtype=bool), self.rates > 0
        for move in self.moves:
            leads[move.source, move.target] = True
            pays[move.source] |= move.pays > 0
        leads = np.linalg.matrix_power(leads, len(leads))
        return np.hstack([leads, leads @ pays])

    def _spans(self, starts: Floats, lengths: Floats, steps: int) -> tuple[Floats, Floats]:
        """Return the probabilities and values side by side, and each span's greatest hazard.

        The hazard limits how many digits of the answer can be trusted.
        """
        states = len(self.rates)
        batch = max(_CELLS_AT_ONCE // (steps * (_STAGES * states) ** 2), 1)
        answers, hazards = [], []
        for first in range(0, len(starts), batch):
            start, length = starts[first : first + batch, None], lengths[first : first + batch, None]
            since = length * ((np.arange(steps)[:, None] + _NODES) / steps).ravel()
            forces = np.zeros((*since.shape, states, states))
            paid = np.tile(self.rates, (*since.shape, 1, 1))
            for move in self.moves:
                force = move.force.at(start, length, since)
                forces[..., move.source, move.target] += force
                forces[..., move.source, move.source] -= force
                if move.pays.any():
                    paid[..., move.source, :] += force[..., None] * move.pays
            forces *= (length / steps)[..., None, None]
            paid *= (length / steps * np.exp(-self.interest[start.astype(int)] * since))[..., None, None]
            answers.append(_joined(*_collocate(forces, paid, steps)))
            hazards.append(-steps * forces.min(axis=(1, 2, 3)))
        return np.concatenate(answers), np.concatenate(hazards)


def _collocate(forces: Floats, paid: Floats, steps: int) -> tuple[Floats, Floats]:
    """Return each step's probabilities and payments, from P(i) = I + Σ a(i, j) P(j) Q(j) at the nodes i."""
    spans, _, states, streams = paid.shape
    size = _STAGES * states
    by_node = forces.reshape(-1, size, states).transpose(0, 2, 1)
    system = (by_node[:, None] * -np.repeat(_INTEGRALS, states, axis=1)[:, None]).reshape(-1, size, size)
    system += np.eye(size)
    at_nodes = np.linalg.solve(system, np.tile(np.eye(states), (_STAGES, 1))[None]).transpose(0, 2, 1)
    values = at_nodes @ (paid.reshape(-1, size, streams) * np.repeat(_INTEGRALS[-1], states)[:, None])
    chances = at_nodes[..., -states:]
    return chances.reshape(spans, steps, states, states), values.reshape(spans, steps, states, streams)


def _joined(chances: Floats, values: Floats) -> Floats:
    """Join neighbouring steps until each span is one."""
    while chances.shape[1] > 1:
        values = values[:, ::2] + chances[:, ::2] @ values[:, 1::2]
        chances = chances[:, ::2] @ chances[:, 1::2]
    return np.concatenate([chances[:, 0], values[:, 0]], axis=-1)
