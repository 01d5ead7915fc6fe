"""Builds meshes and writes them as binary glTF."""

from __future__ import annotations

import json
import math
import struct
from dataclasses import dataclass, field, replace
from typing import Callable, Sequence

from maths import UP, ZERO, Point, Rgba, Vec, around, to_byte


@dataclass(frozen=True)
class Vertex:
    position: Vec
    uv: Point
    color: Rgba = (1, 1, 1, 1)
    normal: Vec = ZERO
    uv1: Point = (0, 0)


@dataclass
class Mesh:
    """Holds its numbers as the shader will see them, so scenes load it with `raw_mesh`."""

    vertices: list[Vertex] = field(default_factory=list)
    indices: list[int] = field(default_factory=list)

    def grid(self, rows: Sequence[Sequence[Vertex]]) -> None:
        """Under "unity" it faces front when its rows run left to right, the bottom one first."""
        width, first = len(rows[0]), len(self.vertices)
        self.vertices += [vertex for row in rows for vertex in row]
        for row in range(len(rows) - 1):
            for i in range(first + row * width, first + (row + 1) * width - 1):
                self.indices += [i, i + width + 1, i + 1, i + width + 1, i, i + width]

    def surface(self, across: int, along: int,
                at: Callable[[float, float], tuple[Vec, Point]]) -> None:
        """`at` gives the position and uv for two numbers from 0 to 1."""
        def vertex(s: float, t: float) -> Vertex:
            position, uv = at(s, t)
            right = at(s + 1e-3, t)[0] - at(s - 1e-3, t)[0]
            up = at(s, t + 1e-3)[0] - at(s, t - 1e-3)[0]
            return Vertex(position, uv, normal=up.cross(right).unit())

        self.grid([[vertex(i / across, j / along) for i in range(across + 1)]
                   for j in range(along + 1)])

    def quad(self, corner: Vec, right: Vec, up: Vec, color: Rgba = (1, 1, 1, 1)) -> None:
        normal = up.cross(right).unit()
        self.grid([[Vertex(corner + right * u + up * v, (u, v), color, normal) for u in (0, 1)]
                   for v in (0, 1)])

    def tube(self, path: Sequence[Vec], radius: float, sides: int) -> None:
        """Follows a path that never runs along z."""
        rows, distance = [], 0.0
        for i, center in enumerate(path):
            step = center - path[max(i - 1, 0)]
            distance += math.sqrt(step.dot(step))
            ahead = (path[min(i + 1, len(path) - 1)] - center + step).unit()
            right = ahead.cross(Vec(0, 0, 1)).unit()
            normals = [right * spoke.x + right.cross(ahead) * spoke.z
                       for spoke in (around(k / sides, 1) for k in range(sides + 1))]
            rows.append([Vertex(center + normal * radius, (k / sides * radius, distance / 4),
                                normal=normal) for k, normal in enumerate(normals)])
        self.grid(rows)

    def lathe(self, base: Vec, profile: Sequence[Point], sides: int) -> None:
        """Turns (radius, height) points about an upright axis. Each band is shaded flat."""
        for (r0, h0), (r1, h1) in zip(profile, profile[1:]):
            self.grid([[Vertex(base + around(k / sides, r, h), (k / sides * r0, (h - r) / 4),
                               normal=around(k / sides, h1 - h0, r0 - r1).unit())
                        for k in range(sides + 1)] for r, h in ((r0, h0), (r1, h1))])

    def card(self, center: Vec, size: float, phase: float) -> None:
        """A ShadowGun billboard. `phase` is its vertex colour's blue, which delays its blinking."""
        self.grid([[Vertex(center + Vec(u - 0.5, v - 0.5, 0) * size, (u, v), (u, v, phase, 0),
                           Vec(0, 0, -1), (size, size)) for u in (0, 1)] for v in (0, 1)])

    def billboard(self, foot: Vec, width: float, height: float) -> None:
        """An XNA billboard that stands on `foot`."""
        self.grid([[Vertex(foot + UP * (height / 2), (u, v), uv1=(width, height)) for u in (0, 1)]
                   for v in (1, 0)])

    def lit(self, light: Callable[[Vec, Vec], Vec]) -> Mesh:
        """Bakes `light(position, normal)` into the colours, tone mapped and gamma encoded."""
        def encoded(color: Vec) -> Rgba:
            return Vec(*((1 - math.exp(-c)) ** (1 / 2.2)
                         for c in (color.x, color.y, color.z))).rgba()

        return Mesh([replace(v, color=encoded(light(v.position, v.normal)))
                     for v in self.vertices], self.indices)

    def glb(self) -> bytes:
        file = _Glb()
        vertices = self.vertices
        attributes = {
            "POSITION": file.floats([(v.position.x, v.position.y, v.position.z) for v in vertices]),
            "TEXCOORD_0": file.floats([v.uv for v in vertices]),
            "COLOR_0": file.add(bytes(to_byte(c) for v in vertices for c in v.color), len(vertices),
                                type="VEC4", componentType=5121, normalized=True),
        }
        if any(v.normal != ZERO for v in vertices):
            attributes["NORMAL"] = file.floats([(v.normal.x, v.normal.y, v.normal.z)
                                                for v in vertices])
        if any(v.uv1 != (0, 0) for v in vertices):
            attributes["TEXCOORD_1"] = file.floats([v.uv1 for v in vertices])
        indices = file.add(struct.pack(f"<{len(self.indices)}H", *self.indices), len(self.indices),
                           type="SCALAR", componentType=5123)
        return file.finish({"attributes": attributes, "indices": indices})


def point_light(position: Vec, normal: Vec, source: Vec, softness: float = 0.25) -> float:
    """Inverse square falloff. `softness` is how far the light wraps round, as if it bounced."""
    to_source = source - position
    facing = max(normal.dot(to_source.unit()) + softness, 0) / (1 + softness)
    return facing / (to_source.dot(to_source) + 0.5)


class _Glb:
    def __init__(self) -> None:
        self.data = b""
        self.views: list[object] = []
        self.accessors: list[dict[str, object]] = []

    def add(self, data: bytes, count: int, **accessor: object) -> int:
        index = len(self.views)
        self.views.append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.accessors.append({"bufferView": index, "count": count, **accessor})
        self.data += data + bytes(-len(data) % 4)
        return index

    def floats(self, rows: Sequence[Sequence[float]]) -> int:
        # Rounding hides the last bit of the platform's sin and exp, and helps git's compression.
        exact = [[round(number * 4096) / 4096 for number in row] for row in rows]
        data = b"".join(struct.pack(f"<{len(row)}f", *row) for row in exact)
        return self.add(data, len(rows), type=f"VEC{len(rows[0])}", componentType=5126,
                        min=list(map(min, zip(*exact))), max=list(map(max, zip(*exact))))

    def finish(self, primitive: object) -> bytes:
        text = json.dumps({
            "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}], "meshes": [{"primitives": [primitive]}],
            "buffers": [{"byteLength": len(self.data)}], "bufferViews": self.views,
            "accessors": self.accessors,
        }).encode()
        text += b" " * (-len(text) % 4)
        chunks = (struct.pack("<I4s", len(text), b"JSON") + text
                  + struct.pack("<I4s", len(self.data), b"BIN") + self.data)
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
