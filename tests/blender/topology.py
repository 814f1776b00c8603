"""Tells the cuts that a surface's shape forces from the others, without the add-on's help."""

from collections import Counter, defaultdict


class Sets(dict):
    def find(self, item):
        while self.setdefault(item, item) != item:
            self[item] = self[self[item]]
            item = self[item]
        return item

    def join(self, first, second):
        self[self.find(first)] = self.find(second)


def unforced_cuts(vertices, uvs, seams):
    """How many edges are cut, though they are no seam and the part between seams that holds them can lie flat."""
    triangles, points = vertices.tolist(), (uvs @ [1, 1j]).tolist()
    sides = defaultdict(list)
    for index, corners in enumerate(triangles):
        for k in range(3):
            low, high = (k - 1) % 3, k
            low, high = (low, high) if corners[low] < corners[high] else (high, low)
            sides[corners[low], corners[high]].append((index, low, high))

    parts, fans, rims, cut, edges = Sets(), Sets(), Sets(), [], []
    for key, found in sides.items():
        if len(found) == 2 and key not in seams:
            (own, *own_ends), (other, *other_ends) = found
            parts.join(own, other)
            for mine, theirs in zip(own_ends, other_ends):
                fans.join((own, mine), (other, theirs))
            cut += [own] * ([points[own][k] for k in own_ends] != [points[other][k] for k in other_ends])
            edges.append(own)
        else:
            edges += [index for index, *_ in found]
    if not cut:
        return 0

    for key, found in sides.items():
        for index, low, high in found if len(found) != 2 or key in seams else ():
            rims.join(fans.find((index, low)), fans.find((index, high)))
    borders = Counter(parts.find(index) for index, _ in {rims.find(corner) for corner in list(rims)})
    all_fans = {fans.find((index, k)) for index in range(len(triangles)) for k in range(3)}
    euler = Counter(parts.find(index) for index in [*range(len(triangles)), *(index for index, _ in all_fans)])
    euler.subtract(map(parts.find, edges))
    # Two quads that share two edges and a diagonal hold one triangle twice.
    copies = Counter((parts.find(index), frozenset(corners)) for index, corners in enumerate(triangles))
    folded = {part for (part, _), count in copies.items() if count > 1}
    return sum(
        borders[part] > 0 and euler[part] + borders[part] == 2 and part not in folded for part in map(parts.find, cut)
    )
