"""Writes hard_shapes.jsonl: ill-conditioned cases, from the textbook formulas in 80-digit arithmetic.

Run with mpmath installed: python hard_shapes.py > hard_shapes.jsonl
"""

import json
from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import Any

from mpmath import mp

mp.dps = 80
Real = Any
Point = Sequence[float]
Cdf = Callable[[Real], Real]
EARTH_KM = 6371
BOX_FACES = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]


def clamp(x: Real, low: Real, high: Real) -> Real:
    return mp.mpf(max(low, min(high, x)))


def root(x: Real) -> Real:
    return mp.sqrt(max(x, 0))


def between(a: Point, b: Point) -> Real:
    return mp.matrix(list(b)) - mp.matrix(list(a))


def disk(center: Point, radius: float, normal: Point, site: Point) -> Cdf:
    offset, big = between(center, site), mp.mpf(radius)
    height = mp.fdot(offset, normal) / mp.norm(normal)
    c = root(mp.norm(offset) ** 2 - height**2)

    def lens(r: Real, other: Real) -> Real:
        x = clamp((r * r + c * c - other * other) / (2 * c), -r, r)
        return r * r * mp.acos(x / r) - x * root(r * r - x * x)

    def cdf(d: Real) -> Real:
        r = root(d * d - height**2)
        return (lens(r, big) + lens(big, r)) / (mp.pi * big**2) if r else r

    return cdf


def ball(center: Point, radius: float, site: Point) -> Cdf:
    c, big = mp.norm(between(center, site)), mp.mpf(radius)

    def cap(r: Real, other: Real) -> Real:
        height = r - clamp((r * r + c * c - other * other) / (2 * c), -r, r)
        return height**2 * (3 * r - height)

    return lambda d: (cap(d, big) + cap(big, d)) / (4 * big**3)


def segment(a: Point, b: Point, site: Point) -> Cdf:
    start, edge = between(site, a), between(a, b)
    length = mp.norm(edge)
    foot = -mp.fdot(start, edge) / length

    def cdf(d: Real) -> Real:
        half = root(d * d - mp.norm(start) ** 2 + foot**2)
        return (clamp(foot + half, 0, length) - clamp(foot - half, 0, length)) / length

    return cdf


def rectangle_in_disk(xs: Sequence[Real], ys: Sequence[Real], r: Real) -> Real:
    def corner(x: Real, y: Real) -> Real:
        a, b = min(abs(x), r), min(abs(y), r)
        turn = min(a, root(r * r - b * b))
        under = [(t * root(r * r - t * t) + r * r * mp.asin(t / r)) / 2 for t in (turn, a)]
        return mp.sign(x) * mp.sign(y) * (turn * b + under[1] - under[0])

    return sum((-1) ** (i + j) * corner(xs[i], ys[j]) for i in (0, 1) for j in (0, 1)) if r else r


def box(sides: Point, site: Point, solid: bool) -> Cdf:
    spans = [(-mp.mpf(s), mp.mpf(side) - s) for side, s in zip(sides, site, strict=True)]

    def section(axis: int, at: Real, d: Real) -> Real:
        return rectangle_in_disk(spans[axis - 1], spans[axis - 2], root(d * d - at * at))

    def volume(d: Real) -> Real:
        kinks = [s * root(d * d - x * x - y * y) for x, y, s in product((0, *spans[0]), (0, *spans[1]), (1, -1))]
        cuts = sorted({*spans[2], *(clamp(z, *spans[2]) for z in kinks)})
        with mp.workdps(50):
            return mp.quad(lambda z: section(2, z, d), cuts) / mp.fprod(sides)

    area = 2 * sum(mp.mpf(sides[i]) * sides[i - 1] for i in range(3))
    return volume if solid else lambda d: sum(section(i, at, d) for i in range(3) for at in spans[i]) / area


def disk_in_square(center: Point, radius: float, site: Point, norm: str) -> Cdf:
    x, y, _ = between(center, site)
    scale = mp.sqrt(0.5) if norm == "l1" else 1
    axes = (x + y, x - y) if norm == "l1" else (x, y)

    def cdf(d: Real) -> Real:
        xs, ys = ([scale * (middle - d), scale * (middle + d)] for middle in axes)
        return rectangle_in_disk(xs, ys, mp.mpf(radius)) / (mp.pi * mp.mpf(radius) ** 2)

    return cdf


def polygon_in_square(ring: Sequence[Point], site: Point, norm: str) -> Cdf:
    def area(points: list[Real]) -> Real:
        return sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(points + points[:1]))

    whole = [between(site[:2], point) for point in ring]
    normals = [(1, 1), (1, -1), (-1, 1), (-1, -1)] if norm == "l1" else [(1, 0), (-1, 0), (0, 1), (0, -1)]

    def cdf(d: Real) -> Real:
        points = whole
        for normal in normals:
            kept = []
            for a, b in pairwise(points + points[:1]):
                u, v = mp.fdot(a, normal) - d, mp.fdot(b, normal) - d
                kept += [a] if u <= 0 else []
                kept += [a + (b - a) * u / (u - v)] if u * v < 0 else []
            points = kept
        return area(points) / area(whole)

    return cdf


def unit(place: Point) -> Real:
    lon, lat = mp.radians(place[0]), mp.radians(place[1])
    return mp.matrix([mp.cos(lat) * mp.cos(lon), mp.cos(lat) * mp.sin(lon), mp.sin(lat)])


def circle(center: Point, radius_km: float, site: Point) -> Cdf:
    c, big = mp.acos(mp.fdot(unit(center), unit(site))), mp.mpf(radius_km) / EARTH_KM

    def angle(opposite: Real, a: Real, b: Real) -> Real:
        return mp.acos(clamp((mp.cos(opposite) - mp.cos(a) * mp.cos(b)) / (mp.sin(a) * mp.sin(b)), -1, 1))

    def cdf(d: Real) -> Real:
        r = d / EARTH_KM
        gauss_bonnet = mp.pi - angle(c, r, big) - angle(big, r, c) * mp.cos(r) - angle(r, big, c) * mp.cos(big)
        return gauss_bonnet / (mp.pi * (1 - mp.cos(big)))

    return cdf


def arc(a: Point, b: Point, site: Point) -> Cdf:
    length = mp.acos(mp.fdot(unit(a), unit(b)))
    heading = (unit(b) - unit(a) * mp.cos(length)) / mp.sin(length)
    x, y = mp.fdot(unit(a), unit(site)), mp.fdot(heading, unit(site))

    def cdf(d: Real) -> Real:
        half = mp.acos(clamp(mp.cos(d / EARTH_KM) / mp.hypot(x, y), -1, 1))
        feet = [mp.atan2(y, x) + turn for turn in (0, 2 * mp.pi)]
        return sum(clamp(foot + half, 0, length) - clamp(foot - half, 0, length) for foot in feet) / length

    return cdf


def lowered(cdf: Cdf, depth: float, site_depth: float) -> Cdf:
    a, b = EARTH_KM - mp.mpf(depth), EARTH_KM - mp.mpf(site_depth)
    return lambda d: cdf(EARTH_KM * mp.acos(clamp((a * a + b * b - d * d) / (2 * a * b), -1, 1)) + mp.mpf(10) ** -30)


def floating(shape: dict[str, Any], site: Point, metric: str) -> tuple[Cdf, Real, Real]:
    """The CDF and the support: for each start along strike, the starts down dip that are near enough form one range."""
    edge, offset = between(*shape["top"]), between(shape["top"][0], site)
    length, sin, cos = mp.norm(edge), mp.sinpi(mp.mpf(shape["dip"]) / 180), mp.cospi(mp.mpf(shape["dip"]) / 180)
    x, right = mp.fdot(edge, offset) / length, (edge[1] * offset[0] - edge[0] * offset[1]) / length
    y, height, scale = right * cos - offset[2] * sin, right * sin + offset[2] * cos, mp.mpf(1)
    if metric == "rjb":
        y, height, scale = right, 0, cos
    long, wide = mp.mpf(shape["rupture"][0]), shape["rupture"][1] * scale
    along, down = max(length - long, 0), shape["width"] * scale - wide

    def gap(at: Real, start: Real, size: Real) -> Real:
        return max(start - at, at - start - size, 0)

    def share(d: Real, start: Real) -> Real:
        square = d * d - height**2 - gap(x, start, long) ** 2
        if square < 0 or down == 0:
            return mp.mpf(square >= gap(y, 0, wide) ** 2)
        return (clamp(y + root(square), 0, down) - clamp(y - wide - root(square), 0, down)) / down

    def cdf(d: Real) -> Real:
        if along == 0:
            return share(d, 0)
        gaps = [0, *(root(d * d - height**2 - c * c) for c in (0, y, y - down, y - wide, y - wide - down))]
        cuts = {clamp(start, 0, along) for g in gaps for start in (0, along, x + g, x - long - g)}
        return mp.quad(lambda start: share(d, start), sorted(cuts)) / along

    nearest = mp.norm([height, gap(x, 0, length), gap(y, 0, down + wide)])
    ends = [max(gap(x, start, long) for start in (0, along)), max(gap(y, start, wide) for start in (0, down))]
    return cdf, nearest, mp.norm([height, *ends])


def quantile(cdf: Cdf, probability: float, reach: float) -> float:
    low, high = 0.0, reach
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if cdf(mp.mpf(middle)) < probability else (low, middle)
    return high


def emit(name: str, shape: dict[str, Any], site: Point, cdf: Cdf, at: list[float], tolerance: float, norm: str) -> None:
    step = mp.mpf(10) ** -22
    values = [(cdf(mp.mpf(d)), (cdf(d + step) - cdf(d - step)) / (2 * step)) for d in at]
    columns = {"cdf": [p for p, _ in values], "sf": [1 - p for p, _ in values], "pdf": [f for _, f in values]}
    case = {"name": name, "shape": shape, "from": site, "norm": norm, "at": at, "relative": tolerance}
    print(json.dumps(case | {key: [float(x) for x in column] for key, column in columns.items()}))


def case(name: str, shape: dict[str, Any], site: Point, cdf: Cdf, tolerance: float, norm: str = "l2") -> None:
    """Tests the middle and both tails."""
    earth = shape["shape"] in ("circle", "trace")
    tail, reach = (1e-2, 20015.0) if earth else (1e-5, 1e8)
    emit(name, shape, site, cdf, [quantile(cdf, p, reach) for p in (tail, 0.3, 0.7, 1 - tail)], tolerance, norm)


def rounds_and_lines() -> None:
    center = [0.1, 0.2, 0.3]
    sites = {"far": [3e5, 4.1e5, 0.3], "far-above": [3e5, -4e5, 1.2e5], "centre": [0.1 + 1e-9, 0.2, 0.3]}
    sites |= {"near-centre": [0.1, 0.2001, 0.3], "rim": [0.1, 0.9 + 1e-12, 0.3], "skimming": [0.5, 0.1, 0.3 + 1e-9]}
    for name, site in sites.items():
        for tilt, normal in (("flat", [0, 0, 1]), ("tilted", [1, 2, 3])):
            shape = {"shape": "disk", "center": center, "radius": 0.7, "normal": normal}
            case(f"disk-{tilt}-{name}", shape, site, disk(center, 0.7, normal, site), 1e-12)
        case(f"ball-{name}", {"shape": "ball", "center": center, "radius": 0.7}, site, ball(center, 0.7, site), 1e-13)
        ends = {"a": [-0.3, 0.2, 0.3], "b": [0.9, 0.2 + 1e-3, 0.3]}
        case(f"segment-{name}", {"shape": "segment"} | ends, site, segment(ends["a"], ends["b"], site), 1e-13)
    for name, site in (("centre", sites["centre"]), ("near-centre", sites["near-centre"])):
        at = [0.7 + f * mp.norm(between(center, site)) for f in (-0.999, -0.2, 0.5, 0.99)]
        for kind, cdf in (("disk", disk(center, 0.7, [0, 0, 1], site)), ("ball", ball(center, 0.7, site))):
            shape = {"shape": kind, "center": center, "radius": 0.7}
            emit(f"{kind}-crescent-{name}", shape, site, cdf, [float(d) for d in at], 1e-6, "l2")


def squares() -> None:
    ring = [[0.0, 0.0], [4.0, 1e-13], [4.0, 1.0], [1.0, 1.0], [1.0 + 1e-15, 3.0], [0.0, 3.1]]
    sites: dict[str, Point] = {"far": [3e5, 4.1e5, 0], "diagonal": [-1e5, -1e5, 0]}
    sites |= {"vertex": [1, 1, 0], "inside": [0.5, 1e-9, 0]}
    for (name, site), norm in product(sites.items(), ("l1", "linf")):
        shape = {"shape": "disk", "center": [0.5, 0, 0], "radius": 0.7}
        case(f"disk-{norm}-{name}", shape, site, disk_in_square([0.5, 0, 0], 0.7, site, norm), 1e-12, norm)
        shape = {"shape": "polygon", "rings": [ring]}
        case(f"polygon-{norm}-{name}", shape, site, polygon_in_square(ring, site, norm), 1e-12, norm)


def boxes() -> None:
    cases: dict[str, tuple[Point, Point]] = {
        "far": ([1, 2, 0.5], [3e4, 4e4, 1.2e5]),
        "face-on": ([1, 2, 0.5], [0.3, 0.4, -2e3]),
        "thin": ([10, 20, 1e-5], [3, 4, 5]),
        "on-edge": ([1, 2, 0.5], [0.25, 0, 0]),
        "by-corner": ([1, 2, 0.5], [1e-9, -1e-9, 1e-10]),
        "coplanar": ([1, 2, 0.5], [3, 0, 0.5]),
    }
    for name, (sides, site) in cases.items():
        mesh = {"vertices": [list(v) for v in product(*((0, side) for side in sides))], "faces": BOX_FACES}
        at = [quantile(box(sides, site, False), p, 1e8) for p in (1e-5, 0.3, 0.7, 1 - 1e-5)]
        for kind in ("surface", "solid"):
            emit(f"{kind}-{name}", {"shape": kind} | mesh, site, box(sides, site, kind == "solid"), at, 1e-9, "l2")


def earth() -> None:
    circles: dict[str, tuple[Point, float, Point]] = {
        "inside": ([23.7, 38], 50, [23.9, 38.1]),
        "tiny": ([23.7, 38], 0.01, [23.7001, 38.0001]),
        "far": ([179.9, -17], 5, [-150, 10]),
        "antipode": ([10, 20], 3, [-170.01, -20]),
        "pole": ([0, 89], 400, [77, 90]),
        "huge": ([0, 0], 15000, [100, 30]),
    }
    for name, (center, radius, site) in circles.items():
        shape = {"shape": "circle", "center": center, "radius": radius}
        case(f"circle-{name}", shape, site, circle(center, radius, site), 1e-9)
    arcs: dict[str, list[Point]] = {
        "beside": [[20, 40], [21, 40.5], [20.4, 40.3]],
        "date-line": [[179, -20], [-178, -22], [-179.5, -30]],
        "tiny": [[20, 40], [20.0001, 40], [20.00002, 40.00001]],
        "past-antipode": [[100, 10], [-130, -5], [0, 3]],
    }
    for name, (a, b, site) in arcs.items():
        case(f"trace-{name}", {"shape": "trace", "points": [a, b]}, site, arc(a, b, site), 1e-9)
    shape = {"shape": "circle", "center": [23.7, 38], "radius": 50, "depth": 12}
    case("circle-at-depth", shape, [23.9, 38.1, 2], lowered(circle([23.7, 38], 50, [23.9, 38.1]), 12, 2), 1e-9)


def floating_ruptures() -> None:
    cases: dict[str, tuple[float, Point, Point, str]] = {
        "far": (40, [20, 7], [3e4, -4e4, 0], "rrup"),
        "nearly-full-length": (40, [50 - 1e-9, 7], [50, 45, 0], "rrup"),
        "nearly-full-width": (40, [20, 18 - 1e-12], [-9, 30, 0], "rrup"),
        "speck": (40, [1e-9, 1e-9], [25, 14, 0], "rrup"),
        "point": (40, [0, 0], [25, 14, 0], "rrup"),
        "line": (40, [0, 18], [25, 14, 0], "rjb"),
        "by-corner": (40, [20, 7], [2 + 1e-9, 1, -3], "rrup"),
        "level": (0, [20, 7], [25, 14, 0], "rrup"),
        "nearly-vertical": (90 - 1e-7, [20, 7], [10, 30, 0], "rjb"),
    }
    for name, (dip, rupture, site, metric) in cases.items():
        shape = {"shape": "floating", "top": [[2, 1, -3], [32, 41, -3]], "dip": dip, "width": 18, "rupture": rupture}
        cdf, nearest, farthest = floating(shape, site, metric)
        at = [float(nearest + share * (farthest - nearest)) for share in (0.01, 0.3, 0.7, 0.99)]
        emit(f"floating-{name}", shape | {"metric": metric}, site, cdf, at, 1e-9, "l2")


if __name__ == "__main__":
    rounds_and_lines()
    squares()
    boxes()
    earth()
    floating_ruptures()
