"""Meshes as arrays."""

import numpy as np
from penner_unwrap.engine.arrays import MeshArrays


def sheet(size, bulge=0.0):
    """A square of size x size quads."""
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-1, 1, size + 1)] * 2))
    first = np.arange(size * (size + 1)).reshape(size, size + 1)[:, :-1].reshape(-1, 1)
    corners = 4 * size * size
    return MeshArrays(
        positions=np.stack([x, y, bulge * (x * x + y * y)], 1),
        face_starts=np.arange(0, corners + 1, 4),
        corner_vertices=(first + [0, 1, size + 2, size + 1]).ravel(),
        triangle_corners=(np.arange(0, corners, 4)[:, None] + [0, 1, 2, 0, 2, 3]).reshape(-1, 3),
        corner_marks=np.zeros(corners, "u1"),
        corner_uvs=np.zeros((corners, 2), "f4"),
        face_selected=np.ones(size * size, bool),
        cone_angles=np.zeros(len(x)),
    )
