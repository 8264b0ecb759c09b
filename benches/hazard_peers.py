"""Times whole hazard runs beside OpenQuake, if `oq` is on the PATH, and plots error against time.

`python3 benches/hazard_peers.py [JOB…]` also times any jobs that are named. The plot needs Matplotlib.
"""

import importlib
import importlib.util
import shutil
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import runs

LEAST_PROBABILITY = 1e-5
PLOT = runs.ROOT / "docs/images/error-against-time.svg"


@dataclass
class Point:
    program: str
    setting: str
    seconds: float
    median: float
    worst: float


def point(program: str, setting: str, run: runs.Run, reference: runs.Curves) -> Point:
    errors = [abs(run.curves[key] / value - 1) for key, value in reference.items() if value > LEAST_PROBABILITY]
    result = Point(program, setting, run.seconds, statistics.median(errors), max(errors))
    runs.row(program, setting, f"{run.seconds:.3g} s", f"{100 * result.median:.2g}%", f"{100 * result.worst:.2g}%")
    return result


def plot(points: list[Point]) -> None:
    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "distdist", "font.size": 10})
    figure, axes = pyplot.subplots(figsize=(7, 4.2), layout="constrained")
    for program, colour in (("distdist", "#0b63a5"), ("OpenQuake", "#c2551b")):
        own = [p for p in points if p.program == program]
        seconds = [p.seconds for p in own]
        axes.loglog(seconds, [100 * p.worst for p in own], "o-", color=colour, label=f"{program}, worst")
        axes.loglog(seconds, [100 * p.median for p in own], ".--", color=colour, label=f"{program}, median")
        for p in own:
            axes.annotate(p.setting, (p.seconds, 100 * p.worst), xytext=(6, 4), textcoords="offset points")
    axes.set(xlabel="Whole process, seconds", ylabel="Error in probability of exceedance, %")
    axes.margins(0.15)
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def errors(peer: bool) -> None:
    runs.heading("Program", "Setting", "Time", "Median error", "Worst error")
    job, reference = runs.JOBS / "strike-slip/job.ini", runs.read_curves(runs.JOBS / "strike-slip/expected")
    points = []
    for tolerance in ("0.01", "0.001", "0.0001"):
        run = runs.distdist(job, "--tolerance", tolerance, read=True)
        points.append(point("distdist", f"tolerance {100 * float(tolerance):g}%", run, reference))
    for km in (10, 5, 2, 1) if peer else ():
        run = runs.openquake(job, f"area_source_discretization={km}", read=True)
        points.append(point("OpenQuake", f"{km} km", run, reference))
    if peer and importlib.util.find_spec("matplotlib"):
        plot(points)


def times(peer: bool) -> None:
    runs.heading("Job", "distdist", "On one thread", "OpenQuake", "Ratio")
    names = ("zones/site", "zones/map", "zones/soil", "faults/job", "subduction/job", "gridded/job")
    for job in [*map(Path, sys.argv[1:]), *(runs.JOBS / f"{name}.ini" for name in names)]:
        ours, alone = runs.distdist(job), runs.distdist(job, "--threads", "1")
        theirs = runs.openquake(job).seconds if peer else None
        runs.row(
            f"{job.parent.name}/{job.name}",
            f"{ours.seconds:.3g} s",
            f"{alone.seconds:.3g} s ({alone.seconds / ours.seconds:.2f}x)",
            *([f"{theirs:.3g} s", f"{theirs / ours.seconds:,.0f}x"] if theirs else ["", ""]),
        )


def main() -> None:
    runs.build()
    peer = shutil.which("oq") is not None
    if not peer:
        print("OpenQuake is not on the PATH, so only distdist is timed.")

    errors(peer)
    times(peer)


if __name__ == "__main__":
    main()
