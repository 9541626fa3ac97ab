"""Polyanya's mesh formats: the other programs read only version 2."""

import math
from dataclasses import dataclass
from pathlib import Path

OBSTACLE = -1


@dataclass(frozen=True)
class Face:
    """A counter-clockwise face. Neighbour i lies across vertices i - 1 and i."""

    vertices: list[int]
    neighbours: list[int]


def as_version_2(mesh: Path, scratch: Path) -> Path:
    """Return `mesh` if it is in version 2, or else a converted copy in `scratch`."""
    tokens = mesh.read_text().split()
    if tokens[:2] == ["mesh", "2"]:
        return mesh
    if tokens[:2] != ["mesh", "3"]:
        raise ValueError(f"{mesh}: not a mesh of version 2 or 3")
    copy = scratch / f"{mesh.stem}.v2.mesh"
    copy.write_text(_write_version_2(*_read_version_3(tokens[2:])))
    return copy


def _read_version_3(tokens: list[str]) -> tuple[list[tuple[str, str]], list[Face]]:
    """The traversable faces and their vertices, numbered from 0. Coordinates stay text."""
    stream = iter(tokens)

    def integers(count: int) -> list[int]:
        return [int(next(stream)) for _ in range(count)]

    vertex_count, face_count = integers(2)
    points = [(next(stream), next(stream)) for _ in range(vertex_count)]
    kept: dict[int, Face] = {}
    for number in range(1, face_count + 1):
        traversable, size = integers(2)
        face = Face(integers(size), integers(size))
        if traversable:
            kept[number] = face

    used = sorted({v for face in kept.values() for v in face.vertices})
    vertex_index = {number: index for index, number in enumerate(used)}
    # A blocked neighbour is negative and an absent one 0, so neither is found here.
    face_index = {number: index for index, number in enumerate(kept)}
    faces = [
        Face([vertex_index[v] for v in face.vertices],
             [face_index.get(n, OBSTACLE) for n in face.neighbours])
        for face in kept.values()
    ]
    return [points[v - 1] for v in used], faces


def _fans(points: list[tuple[str, str]], faces: list[Face]) -> list[list[int]]:
    """For each vertex, the faces and obstacles around it, counter-clockwise."""
    sectors: list[list[tuple[float, list[int]]]] = [[] for _ in points]
    for index, face in enumerate(faces):
        for i, vertex in enumerate(face.vertices):
            x, y = map(float, points[vertex])
            next_x, next_y = map(float, points[face.vertices[(i + 1) % len(face.vertices)]])
            sector = [index, OBSTACLE] if face.neighbours[i] == OBSTACLE else [index]
            sectors[vertex].append((math.atan2(next_y - y, next_x - x), sector))
    return [[face for _, sector in sorted(around) for face in sector] for around in sectors]


def _write_version_2(points: list[tuple[str, str]], faces: list[Face]) -> str:
    rows: list[list[object]] = [["mesh"], [2], [len(points), len(faces)]]
    rows += [[*point, len(fan), *fan] for point, fan in zip(points, _fans(points, faces))]
    rows += [[len(face.vertices), *face.vertices, *face.neighbours] for face in faces]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
