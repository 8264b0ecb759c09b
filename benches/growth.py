"""Measures time and peak memory at ten times the sites, the zones, the vertices and the levels of the map job,
and at ten times the sites, the faults and the vertices of the fault job.

`python3 benches/growth.py --million` adds a map of a million sites, which writes 2 GB to a temporary folder.
"""

import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import runs

ZONES = runs.JOBS / "zones"
FAULTS = runs.JOBS / "faults"
MODEL, FAULT_MODEL = ((folder / "source_model.xml").read_text() for folder in (ZONES, FAULTS))
Ring = list[tuple[float, float]]


def with_rings(text: str, change: Callable[[Ring], Ring]) -> str:
    def replace(match: re.Match[str]) -> str:
        numbers = [float(word) for word in match[0].split()]
        ring = change(list(zip(numbers[::2], numbers[1::2], strict=True)))
        return " ".join(f"{lon:.5f} {lat:.5f}" for lon, lat in ring)

    return re.sub(r"(?<=<gml:posList>)[^<]+", replace, text)


def subdivided(ring: Ring, closed: bool = True) -> Ring:
    """Ten vertices for each, zigzagging by about 100 m so that none is redundant."""
    return [
        (a[0] + (b[0] - a[0]) * i / 10 + 0.001 * (i % 2), a[1] + (b[1] - a[1]) * i / 10 + 0.001 * (i % 2))
        for a, b in zip(ring, ring[1:] + (ring[:1] if closed else []), strict=False)
        for i in range(10)
    ] + ([] if closed else ring[-1:])


def ten_copies(step_deg: float, model: str = MODEL) -> str:
    """The model with nine more copies of its sources, each this much farther east."""
    start, end = model.index(">", model.index("<sourceGroup")) + 1, model.rindex("</sourceGroup>")

    def copy(i: int) -> str:
        sources = model[start:end].replace('id="', f'id="{i}-')
        return with_rings(sources, lambda ring: [(lon + i * step_deg, lat) for lon, lat in ring])

    return model[:start] + "".join(map(copy, range(10))) + model[end:]


def grid(columns: int, rows: int, like: Path = ZONES / "map.csv") -> str:
    """Sites over the area of those in a file."""
    sites = [tuple(map(float, line.split(",")[:2])) for line in like.read_text().split()[1:]]
    (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*sites, strict=True))
    return "lon,lat\n" + "".join(
        f"{west + (east - west) * i / (columns - 1):.5f},{south + (north - south) * j / (rows - 1):.5f}\n"
        for j in range(rows)
        for i in range(columns)
    )


def run(changes: dict[str, str], repeats: int = 3, job: Path = ZONES / "map.ini") -> runs.Run:
    with tempfile.TemporaryDirectory() as folder:
        for path in job.parent.iterdir():
            Path(folder, path.name).write_text(changes.get(path.name, path.read_text()))
        changes.clear()
        return runs.distdist(Path(folder, job.name), repeats=repeats)


def reporter(base: runs.Run) -> Callable[[str, runs.Run], None]:
    runs.heading("Job", "Time", "Peak memory")
    return lambda name, result: runs.row(
        name, f"{result.seconds:.3g} s ({result.seconds / base.seconds:.1f}x)", f"{result.peak_mb:.0f} MB"
    )


def faults() -> None:
    base = run({}, job=FAULTS / "job.ini")
    report = reporter(base)
    report("The faults", base)
    for name, file, text in (
        ("10x the sites", "sites.csv", grid(100, 100, FAULTS / "sites.csv")),
        ("10x the faults, all within reach", "source_model.xml", ten_copies(0.013, FAULT_MODEL)),
        ("10x the faults, the new ones beyond reach", "source_model.xml", ten_copies(15, FAULT_MODEL)),
        ("10x the vertices", "source_model.xml", with_rings(FAULT_MODEL, lambda trace: subdivided(trace, False))),
    ):
        report(name, run({file: text}, job=FAULTS / "job.ini"))


def zones() -> None:
    base = run({})
    report = reporter(base)
    report("The map", base)
    report("10x the sites", run({"map.csv": grid(160, 125)}))
    report("10x the zones, all within reach", run({"source_model.xml": ten_copies(0.013)}))
    report("10x the zones, the new ones beyond reach", run({"source_model.xml": ten_copies(15)}))
    report("10x the vertices", run({"source_model.xml": with_rings(MODEL, subdivided)}))
    report("10x the levels", run({"map.ini": (ZONES / "map.ini").read_text().replace(", 20)", ", 200)")}))
    if "--million" in sys.argv:
        report("1,000,000 sites", run({"map.csv": grid(1000, 1000)}, repeats=1))


if __name__ == "__main__":
    runs.build()
    zones()
    faults()
