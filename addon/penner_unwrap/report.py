"""What a run did. Fields may be added, so read them by name."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(slots=True)
class Island:
    object: str
    """The name of the object that it belongs to."""
    face: int
    """One of its faces, as an index in that object's mesh."""
    status: Literal["UNWRAPPED", "FAILED"]
    """A failed island keeps its old UVs, and a notice says why."""
    triangles: int
    flipped_faces: int
    area: float
    """Its surface in scene units."""
    distortion: float
    """The area mean of the symmetric Dirichlet energy minus 4, at the best scale: 0 is no stretch."""
    angle_error: float
    """The largest miss of a prescribed angle in radians, before the UVs are rounded to single precision."""


@dataclass(slots=True)
class Notice:
    severity: Literal["INFO", "WARNING"]
    text: str


@dataclass(slots=True)
class Report:
    islands: list[Island]
    notices: list[Notice]
    added_vertices: int
    seconds: float
    stage_seconds: dict[str, float]
    """The library's time by stage, summed over threads."""

    @property
    def summary(self) -> str:
        done = sum(island.status == "UNWRAPPED" for island in self.islands)
        share = f"{done}" if done == len(self.islands) else f"{done} of {len(self.islands)}"
        text = f"Unwrapped {share} {'island' if len(self.islands) == 1 else 'islands'} in {self.seconds:.2f} s"
        if self.added_vertices:
            text += f", adding {self.added_vertices} {'vertex' if self.added_vertices == 1 else 'vertices'}"
        return text
