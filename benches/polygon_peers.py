"""Times 1,000 radii on the 800-vertex star with distdist and each peer that is installed, and prints a Markdown table.

Run `python3 benches/polygon_peers.py`. It needs Cargo and a C compiler; Shapely and R's spatstat.geom are optional.
Each time is the least CPU time of several runs on one thread. Errors are against the reference case's 60-digit values.
"""

import ctypes
import importlib
import importlib.util
import json
import math
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RADII = 1000
CIRCLE_SIDES = 256
Doubles = ctypes.Array[ctypes.c_double]

SPATSTAT = """
suppressMessages(library(spatstat.geom))
numbers <- lapply(strsplit(readLines("stdin"), " "), as.numeric)
window <- owin(poly = list(x = numbers[[1]], y = numbers[[2]]))
site <- ppp(numbers[[3]][1], numbers[[3]][2], window = Frame(window))
cdf <- function(radii) discpartarea(site, matrix(radii, nrow = 1), window) / area(window)
seconds <- min(replicate(3, sum(system.time(for (i in 1:5) cdf(numbers[[4]]))[1:2]) / 5))
cat(sprintf("%.17g", c(seconds, cdf(numbers[[5]]))))
"""


@dataclass
class Case:
    ring: list[list[float]]
    site: list[float]
    radii: list[float]
    checked_radii: list[float]
    checked_cdf: list[float]


@dataclass
class Result:
    seconds: float
    checked_cdf: list[float]


def star_800() -> Case:
    lines = (ROOT / "crates/distdist/tests/data/polygons.jsonl").read_text().splitlines()
    case = next(case for case in map(json.loads, lines) if case["name"] == "star-800")
    ring, site = case["shape"]["rings"][0], case["from"]
    farthest = max(math.dist(vertex, site) for vertex in ring)
    return Case(ring, site, [farthest * (i + 0.5) / RADII for i in range(RADII)], case["at"], case["cdf"])


def doubles(values: Sequence[float]) -> Doubles:
    return (ctypes.c_double * len(values))(*values)


def least_seconds(work: Callable[[], object], runs: int) -> float:
    least = math.inf
    for _ in range(runs):
        start = time.process_time()
        work()
        least = min(least, time.process_time() - start)
    return least


def measure_c(case: Case, cdf: Callable[[Doubles, ctypes.c_size_t, Doubles], None], runs: int) -> Result:
    radii, values = doubles(case.radii), doubles(case.radii)
    seconds = least_seconds(lambda: cdf(radii, ctypes.c_size_t(RADII), values), runs)
    cdf(doubles(case.checked_radii), ctypes.c_size_t(len(case.checked_radii)), values)
    return Result(seconds, values[: len(case.checked_radii)])


def distdist(case: Case) -> Result:
    command = ["cargo", "build", "--release", "-p", "distdist-capi", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    files = (Path(name) for message in messages for name in json.loads(message).get("filenames", []))
    library = ctypes.CDLL(str(next(f for f in files if "distdist_capi" in f.name and f.suffix in (".so", ".dylib"))))
    library.distdist_last_error.restype = ctypes.c_char_p

    def require(status: int) -> None:
        if status:
            sys.exit(library.distdist_last_error().decode())

    shape, distance, site = ctypes.c_void_p(), ctypes.c_void_p(), doubles([*case.site, 0.0])
    xy = doubles([x for vertex in case.ring for x in vertex])
    require(library.distdist_polygon_new(xy, ctypes.c_size_t(len(case.ring)), ctypes.byref(shape)))

    def cdf(radii: Doubles, count: ctypes.c_size_t, values: Doubles) -> None:
        require(library.distdist_distance_new(shape, site, ctypes.byref(distance)))
        require(library.distdist_distance_cdf(distance, radii, count, values))
        library.distdist_distance_free(distance)

    result = measure_c(case, cdf, runs=500)
    library.distdist_shape_free(shape)
    return result


def baseline(case: Case) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        path = f"{scratch}/baseline.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", ROOT / "benches/baseline.c", "-o", path, "-lm"], check=True)
        function = ctypes.CDLL(path).baseline_cdf
    polygon = doubles([x for vertex in case.ring for x in vertex]), ctypes.c_size_t(len(case.ring)), doubles(case.site)
    return measure_c(case, lambda radii, count, values: function(*polygon, radii, count, values), runs=20)


def shapely(case: Case) -> Result | None:
    if importlib.util.find_spec("shapely") is None:
        return None
    geometry = importlib.import_module("shapely.geometry")
    polygon, site = geometry.Polygon(case.ring), geometry.Point(case.site)

    def cdf(radii: list[float]) -> list[float]:
        return [polygon.intersection(site.buffer(radius, CIRCLE_SIDES // 4)).area / polygon.area for radius in radii]

    return Result(least_seconds(lambda: cdf(case.radii), runs=1), cdf(case.checked_radii))


def spatstat(case: Case) -> Result | None:
    probe = ["Rscript", "-e", "library(spatstat.geom)"]
    if shutil.which("Rscript") is None or subprocess.run(probe, capture_output=True, check=False).returncode:
        return None
    rows = [*zip(*case.ring, strict=True), case.site, case.radii, case.checked_radii]
    text = "".join(" ".join(map(repr, row)) + "\n" for row in rows)
    script = ["Rscript", "-e", "; ".join(SPATSTAT.strip().splitlines())]
    output = subprocess.run(script, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
    seconds, *checked_cdf = map(float, output.split())
    return Result(seconds, checked_cdf)


def main() -> None:
    case = star_800()
    ours = distdist(case)
    results = {
        "distdist, C API, site preparation included": ours,
        "`baseline.c`": baseline(case),
        "spatstat `discpartarea`": spatstat(case),
        f"Shapely, {CIRCLE_SIDES}-sided circles": shapely(case),
    }
    print("| Method | 1,000 radii (ms) | Times distdist's | Largest error |\n| --- | ---: | ---: | ---: |")
    for name, result in results.items():
        if result is None:
            print(f"| {name} | not installed | | |")
            continue
        error = max(abs(got - want) for got, want in zip(result.checked_cdf, case.checked_cdf, strict=True))
        print(f"| {name} | {1e3 * result.seconds:,.3f} | {result.seconds / ours.seconds:,.0f} | {error:.0e} |")


if __name__ == "__main__":
    main()
