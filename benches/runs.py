"""Runs hazard jobs as whole processes, with distdist or OpenQuake, and reads their curves."""

import csv
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JOBS = ROOT / "benches/jobs"
DISTDIST = ROOT / "target/release/distdist"

# By measure, longitude, latitude and column.
Curves = dict[tuple[str, float, float, str], float]


@dataclass
class Run:
    seconds: float
    peak_mb: float
    curves: Curves


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)


def read_curves(folder: Path) -> Curves:
    """The mean probabilities of exceedance in a folder of results."""
    curves: Curves = {}
    for path in folder.glob("hazard_curve-mean-*.csv"):
        measure = path.stem.removeprefix("hazard_curve-mean-").split("_")[0]
        for row in csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")):
            lon, lat = round(float(row["lon"]), 4), round(float(row["lat"]), 4)
            curves |= {(measure, lon, lat, key): float(cell) for key, cell in row.items() if key.startswith("poe-")}
    return curves


def measure(command: Sequence[str], read: bool) -> Run:
    """Runs a command in which `{out}` stands for an empty folder."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen([word.replace("{out}", out) for word in command], stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            raise SystemExit(f"{' '.join(command)} failed:\n{log.read().decode(errors='replace')[-2000:]}")
        return Run(seconds, usage.ru_maxrss / 1024, read_curves(Path(out)) if read else {})


def distdist(job: Path, *options: str, repeats: int = 5, read: bool = False) -> Run:
    """The median time of some runs."""
    command = [str(DISTDIST), "hazard", str(job), "--out", "{out}", *options]
    runs = [measure(command, read and i == 0) for i in range(repeats)]
    return Run(statistics.median(run.seconds for run in runs), runs[0].peak_mb, runs[0].curves)


def openquake(job: Path, *settings: str, read: bool = False) -> Run:
    return measure(["oq", "run", str(job), "-e", "csv", "-p", "export_dir={out}", *settings], read)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*("---" for _ in cells))
