"""Runs OpenQuake jobs with both programs, and compares their mean curves.

    python3 benches/openquake_jobs.py JOB.ini... [--both key=value] [--refine key=value] [--keep FOLDER]

OpenQuake's `oq` must be on the PATH. It is told to keep every rupture and the whole logic tree, so that its grids and
meshes are the only approximations left. `--refine` gives it finer ones. A disaggregation is run for its curves alone.
A difference is a share of the greater probability.
"""

import argparse
import csv
import hashlib
import itertools
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import runs

BOTH = ["calculation_mode=classical", "disagg_by_src=false"]
EXACT = ["pointsource_distance=1000", "ps_grid_spacing=0", "number_of_logic_tree_samples=0"]
CLOSE = 0.03

# A measure, a position, and the number of sites at that position so far.
Key = tuple[str, float, float, int]


def curves(folder: Path) -> dict[Key, list[float]]:
    found = {}
    for path in folder.glob("hazard_curve-mean-*.csv"):
        measure = path.stem.removeprefix("hazard_curve-mean-").split("_")[0]
        seen: Counter[tuple[float, float]] = Counter()
        for row in csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")):
            at = (float(row["lon"]), float(row["lat"]))
            seen[at] += 1
            found[(measure, *at, seen[at])] = [float(cell) for key, cell in row.items() if key.startswith("poe-")]
    return found


def near(found: dict[Key, list[float]], key: Key) -> list[float]:
    """The curve at this site, give or take OpenQuake's single precision."""
    measure, lon, lat, count = key
    for east, north in itertools.product((0, -1e-5, 1e-5), repeat=2):
        if curve := found.get((measure, round(lon + east, 5), round(lat + north, 5), count)):
            return curve
    raise RuntimeError(f"we have no curve of {measure} at {lon} {lat}")


def run(command: list[str], seconds: float) -> None:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            log = process.communicate(timeout=seconds)[1]
        except subprocess.TimeoutExpired:
            # If it were killed outright, OpenQuake would keep the job in its queue, and every later one would wait.
            process.terminate()
            process.communicate()
            raise RuntimeError(f"{Path(command[0]).name} took too long") from None
    if process.returncode:
        last = log.strip().rpartition("\n")[2]
        raise RuntimeError(f"{Path(command[0]).name} stopped: {last[:200]}")


def compare(job: Path, options: argparse.Namespace, scratch: Path) -> list[str]:
    mean = "mean_hazard_curves" if "mean_hazard_curves" in job.read_text(errors="replace") else "mean"
    both = [*BOTH, f"{mean}=true", *options.both]
    settings = list(dict(setting.split("=", 1) for setting in both + EXACT + options.refine).items())
    theirs = (options.keep or scratch) / hashlib.sha256(repr((job.resolve(), settings)).encode()).hexdigest()[:16]
    if not curves(theirs):
        theirs.mkdir(parents=True, exist_ok=True)
        given = [f"{key}={value}" for key, value in settings]
        run(["oq", "run", str(job), "-e", "csv", "-p", f"export_dir={theirs}", *given], options.seconds)
    overrides = [f"--set={setting}" for setting in both]
    run(
        [options.binary, "hazard", str(job), "--out", str(scratch / "ours"), "--threads=1", *overrides], options.seconds
    )
    ours, expected = curves(scratch / "ours"), curves(theirs)
    if not expected:
        raise RuntimeError("OpenQuake wrote no mean curves")
    pairs = [(p, q, key) for key, curve in expected.items() for p, q in zip(near(ours, key), curve, strict=True)]
    found = sorted((abs(p - q) / max(p, q), p, q, key) for p, q, key in pairs if max(p, q) > options.floor)
    if not found:
        raise RuntimeError("no probability is above the floor")
    worst, p, q, (measure, lon, lat, _) = found[-1]
    median, beyond = statistics.median(one[0] for one in found), sum(one[0] > CLOSE for one in found)
    where = f"{p:.3e} for {q:.3e}, {measure} at {lon} {lat}"
    return [str(len(found)), str(beyond), f"{100 * median:.2g}%", f"{100 * worst:.2g}%", where]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", type=Path, nargs="+")
    parser.add_argument("--both", action="append", default=[], metavar="KEY=VALUE", help="a key for both programs")
    parser.add_argument("--refine", action="append", default=[], metavar="KEY=VALUE", help="one for OpenQuake alone")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where OpenQuake's curves are kept for next time")
    parser.add_argument("--floor", type=float, default=1e-5, help="the least probability that is compared")
    parser.add_argument("--binary", default=str(runs.DISTDIST))
    parser.add_argument("--seconds", type=float, default=600, help="the longest that one run may take")
    options = parser.parse_args()
    runs.heading("Job", "Values", "Over 3%", "Median difference", "Worst", "There, ours for OpenQuake's")
    for job in options.jobs:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                runs.row(job, *compare(job, options, Path(scratch)))
            except RuntimeError as error:
                runs.row(job, error)


if __name__ == "__main__":
    main()
