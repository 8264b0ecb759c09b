"""Measures time and peak memory of smoothed seismicity: as given, with a magnitude law for each point, with each
point a source of its own, and with a million points.
"""

import random
import re
from collections.abc import Callable

import growth
import runs

JOB = runs.JOBS / "gridded/job.ini"
MODEL = (JOB.parent / "source_model.xml").read_text()


def text_of(source: str, tag: str) -> str:
    return source.partition(f"<{tag}>")[2].partition(f"</{tag}>")[0]


def with_text(source: str, tag: str, words: list[str]) -> str:
    return source.replace(f"<{tag}>{text_of(source, tag)}<", f"<{tag}>{' '.join(words)}<")


def each_source(change: Callable[[str], str]) -> str:
    return re.sub("<multiPointSource.*?</multiPointSource>", lambda found: change(found[0]), MODEL, flags=re.DOTALL)


def varied(source: str) -> str:
    """The b-value and the greatest magnitude differ from point to point."""
    draw, points = random.Random(1), range(len(text_of(source, "a_val").split()))
    greatest = float(text_of(source, "max_mag"))
    source = with_text(source, "b_val", [f"{draw.uniform(0.85, 1.1):.3f}" for _ in points])
    return with_text(source, "max_mag", [f"{greatest - draw.uniform(0, 0.6):.2f}" for _ in points])


def apart(source: str) -> str:
    """A pointSource for each point."""
    numbers, name = text_of(source, "gml:posList").split(), re.findall('id="(.*?)"', source)[0]
    layer, size, planes = (
        re.findall(f"<{first}>.*</{last}>", source, re.DOTALL)[0]
        for first, last in (
            ("upperSeismoDepth", "lowerSeismoDepth"),
            ("magScaleRel", "ruptAspectRatio"),
            ("nodalPlaneDist", "hypoDepthDist"),
        )
    )
    b, least, greatest = (text_of(source, tag) for tag in ("b_val", "min_mag", "max_mag"))
    return "".join(
        f'<pointSource id="{name}{i}" name="{name}"><pointGeometry><gml:Point><gml:pos>{lon} {lat}</gml:pos>'
        f"</gml:Point>{layer}</pointGeometry>{size}"
        f'<truncGutenbergRichterMFD aValue="{a}" bValue="{b}" minMag="{least}" maxMag="{greatest}"/>'
        f"{planes}</pointSource>\n"
        for i, (lon, lat, a) in enumerate(
            zip(numbers[::2], numbers[1::2], text_of(source, "a_val").split(), strict=True)
        )
    )


def spread(source: str) -> str:
    """Half a million points, as far apart as before, from the source's eastern or western edge outwards."""
    start, step = (12.45, -0.1) if 'id="west"' in source else (12.55, 0.1)
    places = [f"{start + step * i:.2f} {20.05 + 0.1 * j:.2f}" for i in range(1250) for j in range(400)]
    rates = text_of(source, "a_val").split()
    source = with_text(source, "a_val", [rates[i % len(rates)] for i in range(len(places))])
    return re.sub(r'size="\d+"', f'size="{len(places)}"', with_text(source, "gml:posList", places))


def main() -> None:
    runs.build()
    base = growth.run({}, job=JOB)
    report = growth.reporter(base)
    report("5,600 points in two multi-point sources", base)
    for name, change in (
        ("A b-value and a greatest magnitude for each point", varied),
        ("A pointSource for each point", apart),
        ("A million points", spread),
        ("A million points, each with its own law", lambda source: varied(spread(source))),
    ):
        report(name, growth.run({"source_model.xml": each_source(change)}, job=JOB))


if __name__ == "__main__":
    main()
