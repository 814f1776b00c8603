"""What a comparison of two commits runs, and the rows that it prints. None of it needs Blender."""

from __future__ import annotations

import argparse
import statistics
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

UNWRAP, AUTO_UNWRAP = "penner_unwrap", "penner_auto_unwrap"
STAND_IN = {"auto_seams": "ALWAYS", "weld": True, "max_distortion": 0.03, "margin": 8 / 2048}

# A distortion below this is rounding, and a ratio of two such says nothing.
_NO_DISTORTION = 1e-6


class Call(NamedTuple):
    operator: str
    options: dict[str, Any]

    def among(self, operators: Collection[str]) -> Call:
        """A commit from before Auto Unwrap does its work with Unwrap."""
        is_missing = self.operator == AUTO_UNWRAP and AUTO_UNWRAP not in operators
        return Call(UNWRAP, {**STAND_IN, **self.options}) if is_missing else self


class Figures(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_megabytes: float
    distortion: float


class Pair(NamedTuple):
    name: str
    now: Figures
    before: Figures

    def ratios(self) -> dict[str, float]:
        return {
            "Time ÷ before": self.now.seconds / self.before.seconds,
            "Processor ÷ before": self.now.processor_seconds / self.before.processor_seconds,
            "Distortion ÷ before": (self.now.distortion + _NO_DISTORTION) / (self.before.distortion + _NO_DISTORTION),
        }


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def in_turns(name: str, now: Callable[[], Figures], before: Callable[[], Figures], repeats: int) -> Pair:
    """Each goes first in every other round, so that neither a busy moment nor a warm cache favours one."""
    runs: tuple[list[Figures], list[Figures]] = ([], [])
    for round_number in range(repeats):
        for side in (1, 0) if round_number % 2 else (0, 1):
            runs[side].append((now, before)[side]())
    return Pair(name, _typical(runs[0]), _typical(runs[1]))


def _typical(runs: Sequence[Figures]) -> Figures:
    medians = Figures._make(statistics.median(column) for column in zip(*runs))
    return medians._replace(peak_megabytes=max(run.peak_megabytes for run in runs))


def rows(work: str, pairs: Sequence[Pair]) -> list[dict[str, str]]:
    """One for each model, and one for the geometric means of their ratios."""
    table = [
        {
            work: pair.name,
            "Seconds": f"{pair.now.seconds:.3f}",
            **{title: f"{ratio:.3f}" for title, ratio in pair.ratios().items()},
            "Distortion": f"{pair.now.distortion:.4g}",
            "Peak MB": f"{pair.now.peak_megabytes:.0f}",
            "Peak MB before": f"{pair.before.peak_megabytes:.0f}",
        }
        for pair in pairs
    ]
    means = {title: statistics.geometric_mean(pair.ratios()[title] for pair in pairs) for title in pairs[0].ratios()}
    return [*table, {work: "Geometric mean", **{title: f"{mean:.3f}" for title, mean in means.items()}}]
