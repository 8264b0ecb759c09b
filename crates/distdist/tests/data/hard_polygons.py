"""Writes hard_polygons.jsonl: ill-conditioned polygons, in 80-digit arithmetic.

The plane uses Green's theorem along each edge. The sphere integrates over azimuth, which the library never does.
Run with mpmath installed: python hard_polygons.py > hard_polygons.jsonl
"""

import json
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from mpmath import mp

mp.dps = 80
Real = Any
Ring = list[list[float]]
Overlap = Callable[[Real], tuple[Real, Real]]
EARTH_KM = 6371


def planar(ring: Ring, site: list[float]) -> Overlap:
    """The signed area within a radius, and its derivative."""
    points = [mp.mpc(*vertex) - mp.mpc(*site) for vertex in [*ring, ring[0]]]

    def overlap(r: Real) -> tuple[Real, Real]:
        triangles, angle = mp.zero, mp.zero
        for a, b in pairwise(points):
            foot = -a / (b - a)
            half = mp.sqrt(max(0, (r / abs(b - a)) ** 2 - foot.imag**2))
            p, q = (a + (b - a) * min(1, max(0, foot.real + side * half)) for side in (-1, 1))
            if foot.imag:
                triangles += (p.conjugate() * q).imag / 2
                angle += mp.arg(p / a) + mp.arg(b / q)
        return triangles + r * r * angle / 2, r * angle

    return overlap


def spherical(ring: Ring, site: list[float]) -> Overlap:
    """As `planar`, from the integral of 1 - cos(min(r, boundary)) over azimuth."""

    def unit(lon: Real, lat: Real) -> Real:
        lon, lat = mp.radians(lon), mp.radians(lat)
        return mp.matrix([mp.cos(lat) * mp.cos(lon), mp.cos(lat) * mp.sin(lon), mp.sin(lat)])

    lon, lat = map(mp.mpf, site)
    frame = mp.matrix([list(unit(lon + 90, 0)), list(unit(lon, lat + 90)), list(unit(lon, lat))])
    points = [frame * unit(*vertex) for vertex in [*ring, ring[0]]]

    def sums(r: Real) -> tuple[Real, Real]:
        area, angle = mp.zero, mp.zero
        for a, b in pairwise(points):
            start, turn = mp.atan2(a[1], a[0]), mp.arg(mp.mpc(b[0], b[1]) / mp.mpc(a[0], a[1]))
            # Along the edge, cot(distance) = k cos(azimuth - foot).
            pole = mp.mpc(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]) / (a[1] * b[0] - a[0] * b[1])
            k, start = abs(pole), start - mp.arg(pole)
            low, high = sorted([start, start + turn])
            half = mp.acos(min(1, max(-1, mp.cot(r) / k)))
            cuts = (side * half + 2 * mp.pi * n for side in (-1, 1) for n in (-2, -1, 0, 1, 2))
            for u, v in pairwise([low, *sorted(cut for cut in cuts if low < cut < high), high]):
                if k * mp.cos((u + v) / 2) < mp.cot(r):
                    angle += mp.sign(turn) * (v - u)
                else:
                    before, after = (mp.asin(k * mp.sin(t) / mp.hypot(1, k)) for t in (u, v))
                    area += mp.sign(turn) * (v - u - after + before)
        return area + (1 - mp.cos(r)) * angle, angle

    whole = sums(mp.pi - mp.mpf(10) ** -30)[0]
    turns = mp.nint(whole / (4 * mp.pi))

    def overlap(km: Real) -> tuple[Real, Real]:
        r = min(km / EARTH_KM, mp.pi - mp.mpf(10) ** -30)
        area, angle = sums(r)
        return area - 2 * mp.pi * turns * (1 - mp.cos(r)), (angle - 2 * mp.pi * turns) * mp.sin(r) / EARTH_KM

    return overlap


def write(name: str, ring: Ring, site: list[float], tolerance: float, on_earth: bool = False) -> None:
    """Distances are quantiles, so that both tails are met."""
    overlap = (spherical if on_earth else planar)(ring, site)
    reach = mp.pi * EARTH_KM if on_earth else max(abs(mp.mpc(*vertex) - mp.mpc(*site)) for vertex in ring)
    whole = overlap(reach)[0]
    at = []
    for probability in (1e-6, 0.03, 0.3, 0.6, 0.95, 1 - 1e-6):
        low, high = mp.zero, reach
        for _ in range(64):
            middle = (low + high) / 2
            low, high = (middle, high) if overlap(middle)[0] / whole < probability else (low, middle)
        at.append(float(low))
    shares = [[value / whole for value in overlap(mp.mpf(distance))] for distance in at]
    shape = {"type": "Polygon", "coordinates": [ring]} if on_earth else {"shape": "polygon", "rings": [ring]}
    case = {"name": name, "shape": shape, "from": site, "at": at, "tolerance": tolerance}
    columns = {"cdf": [c for c, _ in shares], "sf": [1 - c for c, _ in shares], "pdf": [p for _, p in shares]}
    print(json.dumps(case | {key: [float(value) for value in column] for key, column in columns.items()}))


def dart(x: float, y: float, size: float) -> Ring:
    return [[x + size * u, y + size * v] for u, v in [(0, 0), (1, 0.1), (0.4, 0.45), (0.9, 1), (-0.2, 0.7)]]


write("far", dart(0, 0, 1), [3e5, -4e5], 1e-9)
write("offset", dart(1e9, -1e9, 1), [1e9 + 0.3, -1e9 + 0.2], 1e-14)
write("tiny", dart(0, 0, 1e-20), [3e-20, 0], 1e-14)
write("by-an-edge", dart(0, 0, 1), [0.5, 0.05 + 1e-15], 1e-14)
write("by-a-vertex", dart(0, 0, 1), [0.4 + 1e-14, 0.45], 1e-14)
write("thin-from-inside", [[0, 0], [1, 0], [1, 1e-9], [0, 1e-9]], [0.3, 4e-10], 1e-14)
write("thin-end-on", [[0, 0], [1, 0], [1, 1e-9], [0, 1e-9]], [-2, 0], 1e-14)
write("thin-side-on", [[0, 0], [1, 0], [1, 1e-5], [0, 1e-5]], [0.3, 2], 1e-10)
write("thin-slanted", [[0, 0], [3, 4], [3, 4.0001]], [5, 1], 1e-10)

BAND = [[50.0 * i, -10.0] for i in range(-3, 4)] + [[-50.0 * i, 15.0] for i in range(-3, 4)]
write("field", dart(23.7, 38, 0.001), [23.7003, 38.0002], 1e-10, on_earth=True)
write("small-far", dart(23.7, 38, 0.1), [-70, -33], 1e-11, on_earth=True)
write("small-across-the-rim", dart(89.97, 10, 0.1), [0, 0], 1e-11, on_earth=True)
write("small-at-the-antipode", dart(23.7, 38, 0.1), [-156.27, -38.02], 1e-11, on_earth=True)
write("antipode", dart(-20, -20, 60), [175, 3], 1e-14, on_earth=True)
write("long-edges", [[-85, 1], [85, -2], [10, 60]], [120, -20], 1e-14, on_earth=True)
write("band-from-inside", BAND, [3, 2], 1e-14, on_earth=True)
write("band-with-both-poles", BAND, [80, 2], 1e-14, on_earth=True)
write("band-from-the-pole", BAND, [0, 90], 1e-14, on_earth=True)
write("nearly-a-hemisphere", [[0, 1], [120, 2], [240, 1]], [50, -30], 1e-14, on_earth=True)
