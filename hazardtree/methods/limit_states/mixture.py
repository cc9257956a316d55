"""The density that rare-event trials are drawn from: a mixture of normal ones around the failure regions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.methods.limit_states.normals import draw_points


@dataclass(frozen=True)
class Region:
    """A normal density on the rows `axes` of a point; the other rows stay standard normal.

    Each axis has its `scale`. After scaling, the variance is 1 but along the orthonormal rows of
    `directions`. Half of the region's trials are drawn so, and half with no variance below 1: the
    fitted shape is efficient, and the wide one keeps the weights in its tails moderate.
    """

    axes: np.ndarray
    mean: Floats
    scale: Floats
    directions: Floats
    variances: Floats

    @classmethod
    def around(cls, axes: Sequence[int] | np.ndarray, mean: Floats) -> Self:
        return cls(np.array(axes, np.intp), mean, np.ones(len(axes)), np.zeros((0, len(axes))), np.zeros(0))

    def lift(self, points: Floats) -> Floats:
        """This density divided by the standard normal one."""
        own = points[self.axes]
        exponent = np.einsum("ij,ij->j", own, own) / 2
        own -= self.mean[:, None]
        squares = np.square(own)
        lift = np.zeros(points.shape[1])
        for scale, variances in self._shapes():
            distance = scale**-2 @ squares
            if len(variances):
                distance += (1 / variances - 1) @ np.square(self.directions / scale @ own)
            log_volume = np.log(scale).sum() + np.log(variances).sum() / 2
            lift += np.exp(np.clip(exponent - distance / 2 - log_volume, -700, 600))
        return lift / 2

    def shape(self, points: Floats, random: np.random.Generator) -> None:
        """Turn standard normal points into this region's, in place."""
        count = points.shape[1]
        halves = np.split(points, [random.binomial(count, 0.5)], axis=1)
        for half, (scale, variances) in zip(halves, self._shapes(), strict=True):
            own = half[self.axes]
            own += (self.directions.T * (np.sqrt(variances) - 1)) @ (self.directions @ own)
            half[self.axes] = self.mean[:, None] + scale[:, None] * own

    def _shapes(self) -> Iterator[tuple[Floats, Floats]]:
        yield self.scale, self.variances
        widening = math.sqrt(1 + 0.7 / math.sqrt(max(len(self.axes), 1)))
        yield np.maximum(self.scale, 1) * widening, np.maximum(self.variances, 1)


EVERYWHERE = Region.around([], np.zeros(0))
"""The variables' own distribution. Its share of a mixture bounds the weight of every trial."""


@dataclass(frozen=True)
class Mixture:
    regions: Sequence[Region]
    shares: Floats

    @property
    def nanoseconds(self) -> float:
        return sum(25 + len(each.axes) * (3 + len(each.variances) / 2) for each in self.regions)

    def draw(self, dimension: int, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Points, and the weights that undo the preference for the regions."""
        points = draw_points(random, dimension, count)
        ends = np.cumsum(random.multinomial(count, self.shares))
        for region, part in zip(self.regions, np.split(points, ends[:-1], axis=1), strict=True):
            region.shape(part, random)
        lift = np.zeros(count)
        for region, share in zip(self.regions, self.shares, strict=True):
            lift += share * region.lift(points)
        return points, 1 / lift

    def to_plan(self) -> dict[str, Any]:
        regions = [[array.tolist() for array in vars(region).values()] for region in self.regions]
        return {"regions": regions, "shares": self.shares.tolist()}

    @classmethod
    def from_plan(cls, plan: dict[str, Any]) -> Self:
        regions = [
            Region(
                np.array(axes, np.intp),
                np.array(mean),
                np.array(scale),
                np.reshape(directions, (len(variances), len(axes))),
                np.array(variances),
            )
            for axes, mean, scale, directions, variances in plan["regions"]
        ]
        return cls(regions, np.array(plan["shares"]))
