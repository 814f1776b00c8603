"""The bands of each measure, with the colours that the histogram and the shading share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

BROKEN = (1.0, 0.1, 0.85)
BANDS = 5

_HEAT = ((0.2, 0.4, 0.9), (0.25, 0.8, 0.75), (0.95, 0.9, 0.3), (1.0, 0.55, 0.15), (0.9, 0.15, 0.12))
_TWO_WAY = ((0.15, 0.35, 0.9), (0.55, 0.75, 1.0), (0.93, 0.93, 0.93), (1.0, 0.7, 0.5), (0.9, 0.15, 0.12))


@dataclass(frozen=True)
class Scale:
    """For a measure that is the logarithm of a ratio of lengths."""

    limits: tuple[int, ...]
    """Between the bands, in percent."""
    colours: tuple[tuple[float, float, float], ...]

    def labels(self) -> list[str]:
        inner = [f"{low} to {high}%" for low, high in zip(self.limits, self.limits[1:])]
        return [f"< {self.limits[0]}%", *inner, f"> {self.limits[-1]}%"]

    def areas(self, values: np.ndarray, areas: np.ndarray) -> np.ndarray:
        """The area in each band."""
        return np.bincount(self._bands(values), areas, BANDS)

    def colours_of(self, values: np.ndarray) -> np.ndarray:
        return np.array(self.colours)[self._bands(values)]

    def _bands(self, values: np.ndarray) -> np.ndarray:
        return np.digitize(values, np.log1p(np.array(self.limits) / 100))


SCALES = {
    "STRETCH": Scale((5, 10, 25, 50), _HEAT),
    "SCALE": Scale((-20, -5, 5, 25), _TWO_WAY),
    "RESIDUAL": Scale((5, 10, 25, 50), _HEAT),
}
