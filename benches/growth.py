"""Measures time and peak memory at ten times the sites, the zones, the vertices and the levels of the map job.

`python3 benches/growth.py --million` adds a map of a million sites, which writes 2 GB to a temporary folder.
"""

import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import runs

ZONES = runs.JOBS / "zones"
MODEL = (ZONES / "source_model.xml").read_text()
Ring = list[tuple[float, float]]


def with_rings(text: str, change: Callable[[Ring], Ring]) -> str:
    def replace(match: re.Match[str]) -> str:
        numbers = [float(word) for word in match[0].split()]
        ring = change(list(zip(numbers[::2], numbers[1::2], strict=True)))
        return " ".join(f"{lon:.5f} {lat:.5f}" for lon, lat in ring)

    return re.sub(r"(?<=<gml:posList>)[^<]+", replace, text)


def subdivided(ring: Ring) -> Ring:
    """Ten vertices for each, zigzagging by about 100 m so that none is redundant."""
    return [
        (a[0] + (b[0] - a[0]) * i / 10 + 0.001 * (i % 2), a[1] + (b[1] - a[1]) * i / 10 + 0.001 * (i % 2))
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
        for i in range(10)
    ]


def ten_copies(step_deg: float) -> str:
    """The model with nine more copies of its zones, each this much farther east."""
    start, end = MODEL.index("<areaSource"), MODEL.rindex("</sourceGroup>")

    def copy(i: int) -> str:
        zones = MODEL[start:end].replace('id="', f'id="{i}-')
        return with_rings(zones, lambda ring: [(lon + i * step_deg, lat) for lon, lat in ring])

    return MODEL[:start] + "".join(map(copy, range(10))) + MODEL[end:]


def grid(columns: int, rows: int) -> str:
    """Sites over the area of the map job's."""
    sites = [tuple(map(float, line.split(",")[:2])) for line in (ZONES / "map.csv").read_text().split()[1:]]
    (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*sites, strict=True))
    return "lon,lat\n" + "".join(
        f"{west + (east - west) * i / (columns - 1):.5f},{south + (north - south) * j / (rows - 1):.5f}\n"
        for j in range(rows)
        for i in range(columns)
    )


def run(changes: dict[str, str], repeats: int = 3) -> runs.Run:
    with tempfile.TemporaryDirectory() as folder:
        for path in ZONES.iterdir():
            Path(folder, path.name).write_text(changes.get(path.name, path.read_text()))
        changes.clear()
        return runs.distdist(Path(folder, "map.ini"), repeats=repeats)


def main() -> None:
    runs.build()
    base = run({})

    def report(name: str, result: runs.Run) -> None:
        seconds, peak_mb = result.seconds, result.peak_mb
        runs.row(name, f"{seconds:.3g} s ({seconds / base.seconds:.1f}x)", f"{peak_mb:.0f} MB")

    runs.heading("Job", "Time", "Peak memory")
    report("The map", base)
    report("10x the sites", run({"map.csv": grid(160, 125)}))
    report("10x the zones, all within reach", run({"source_model.xml": ten_copies(0.013)}))
    report("10x the zones, the new ones beyond reach", run({"source_model.xml": ten_copies(15)}))
    report("10x the vertices", run({"source_model.xml": with_rings(MODEL, subdivided)}))
    report("10x the levels", run({"map.ini": (ZONES / "map.ini").read_text().replace(", 20)", ", 200)")}))
    if "--million" in sys.argv:
        report("1,000,000 sites", run({"map.csv": grid(1000, 1000)}, repeats=1))


if __name__ == "__main__":
    main()
