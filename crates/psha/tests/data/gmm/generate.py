"""Writes the reference values beside this file by running OpenQuake 3.26.2, which must be importable.

scenarios.csv    earthquakes, sites and distances, which all models share
predictions.csv  model, measure, first scenario, then ln median and sigma for it and the scenarios that follow;
                 a row that stops at the measure is one that OpenQuake refuses
scaling.csv      relation, magnitude, rake, median area
"""

import argparse
import math
import random
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from openquake.hazardlib import imt, valid
from openquake.hazardlib.gsim.coeffs_table import CoeffsTable

MODELS = """AbrahamsonEtAl2014 AbrahamsonEtAl2015SInter AbrahamsonEtAl2015SSlab AkkarBommer2010 AkkarEtAlRepi2014
    AkkarEtAlRhyp2014 AkkarEtAlRjb2014 AtkinsonBoore2006 BooreAtkinson2008 BooreEtAl2014 CampbellBozorgnia2014
    CauzziEtAl2014 ChiouYoungs2008 ChiouYoungs2014 KothaEtAl2020ESHM20 SadighEtAl1997 ToroEtAl2002
    YoungsEtAl1997SInter YoungsEtAl1997SSlab ZhaoEtAl2006Asc ZhaoEtAl2006SInter ZhaoEtAl2006SSlab"""
RELATIONS = """
WC1994 Leonard2014_SCR Leonard2014_Interplate StrasserInterface StrasserIntraslab CEUS2011 PeerMSR
AllenHayesInterfaceLinear AllenHayesInterfaceBilinear AllenHayesIntraslab ThingbaijamInterface ThingbaijamStrikeSlip
ThingbaijamNormalFault ThingbaijamReverseFault Leonard2010_SCR Leonard2010_SCR_M0 Leonard2010_SCR_MX GermanyMSR
BCHydroNVAMSR WC1994_QCSS GSCCascadia GSCEISO GSCEISB GSCEISI GSCOffshoreThrustsWIN GSCOffshoreThrustsHGT
"""

# Every value at which some model changes branch, and values between them. A Vs30 of exactly 225 m/s is left out:
# OpenQuake applies the soft-soil reduction of BooreEtAl2014's sigma twice there.
MAGNITUDES = [3.5, 4, 4.3, 4.5, 4.8, 5, 5.2, 5.5, 5.7, 5.9, 6.1, 6.3, 6.5, 6.6, 6.75, 7, 7.21, 7.3, 7.6, 7.9, 8.2, 8.8]
RAKES = [-180, -160, -150, -135, -120, -90, -60, -45, -30, 0, 20, 30, 45, 70, 90, 135, 150, 180]
VS30S = [140, 180, 200, 215, 260, 300, 360, 450, 600, 700, 750, 760, 900, 1050, 1100, 1300, 1600, 2000, 2500]
DEPTHS = [1, 2, 3, 5, 5, 8, 8, 10, 12, 15, 18, 20, 25, 60, 122, 150]
UNKNOWN = -999

Scenario = dict[str, float]


def scenario(rng: random.Random) -> Scenario:
    """A rectangular rupture about its hypocentre and a site on flat ground, half the time on or near the rupture."""
    mag, depth, dip = rng.choice(MAGNITUDES), rng.choice(DEPTHS), rng.choice([15, 30, 40, 55, 70, 90])
    sin, cos = math.sin(math.radians(dip)), math.cos(math.radians(dip))
    length = 10 ** (mag / 2 - 2)
    width = min(length, 2 * depth / sin, 40)
    ztor, breadth = max(depth - width * sin / 2, 0), width * cos
    if rng.random() < 0.5:
        rx = rng.choice([0, *(rng.uniform(-0.5, reach) * max(breadth, 1) for reach in (1, 1, 2, 4, 10))])
        along = max(length / 2 + rng.uniform(-8, 8), 0)
    else:
        distance, azimuth = 10 ** rng.uniform(0.7, 2.8), rng.uniform(0, math.pi)
        rx, along = distance * math.cos(azimuth), distance * math.sin(azimuth)
    ry0 = max(along - length / 2, 0)
    down_dip = min(max(rx * cos - ztor * sin, 0), width)
    repi = math.hypot(rx - breadth / 2, along)
    values = {
        "mag": mag,
        "rake": rng.choice(RAKES),
        "dip": dip,
        "ztor": ztor,
        "width": width,
        "hypo_depth": depth,
        "vs30": rng.choice(VS30S),
        "vs30measured": rng.choice([0, 1]),
        "z1pt0": rng.choice([UNKNOWN, UNKNOWN, 0, 10, 40, 200, 500, 900]),
        "z2pt5": rng.choice([UNKNOWN, UNKNOWN, 0.3, 0.8, 2, 4, 8]),
        "backarc": rng.choice([0, 1]),
        "region": rng.randrange(6),
        "rrup": math.hypot(rx - down_dip * cos, ztor + down_dip * sin, ry0),
        "rjb": math.hypot(max(-rx, rx - breadth, 0), ry0),
        "rx": rx,
        "ry0": ry0,
        "rhypo": math.hypot(repi, depth),
        "repi": repi,
    }
    return {name: round(value, 2) for name, value in values.items()}


def measures(model: object) -> list[str]:
    """The peaks, every period in the model's tables, some periods between those, and one beyond each end."""
    tables = [table for name in dir(model) if isinstance(table := getattr(model, name), CoeffsTable)]
    periods = sorted({row.period for table in tables for row in table.sa_coeffs})
    between = [round(0.7 * low + 0.3 * high, 5) for low, high in pairwise(periods)]
    chosen = {*periods, *between[:: len(between) // 12 + 1], between[-1], 0.9 * periods[0], 1.1 * periods[-1]}
    return ["PGA", "PGV", *(f"SA({period:.7g})" for period in sorted(chosen))]


def predictions(name: str, scenarios: list[Scenario], per_model: int) -> Iterator[str]:
    """Deals the scenarios out to the model's measures in turn, at least four to each."""
    model = valid.gsim(name)
    dtype = [(key, bool if key == "vs30measured" else float) for key in scenarios[0]]
    names = measures(model)
    count, first = max(4, per_model // len(names)), 0
    for measure in names:
        rows = [tuple(scenarios[(first + i) % len(scenarios)].values()) for i in range(count)]
        mean, sigma, tau, phi = np.zeros((4, 1, count))
        try:
            model.compute(np.array(rows, dtype).view(np.recarray), [imt.from_string(measure)], mean, sigma, tau, phi)
        except KeyError:
            yield f"{name},{measure}"
            continue
        pairs = zip(mean[0], sigma[0], strict=True)
        yield f"{name},{measure},{first}," + ",".join(f"{m:.6f},{s:.6f}" for m, s in pairs)
        first = (first + count) % len(scenarios)


def areas() -> Iterator[str]:
    for name in RELATIONS.split():
        for i, rake in enumerate([-180, -135, -134, -90, -46, -45, 0, 45, 46, 90, 134, 135, 180]):
            mag = 4 + 0.4 * i
            yield f"{name},{mag:g},{rake},{valid.mag_scale_rel(name).get_median_area(mag, rake):.12g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=300, help="more make a stricter test and larger files")
    count = parser.parse_args().scenarios
    rng = random.Random(1)
    scenarios = [scenario(rng) for _ in range(count)]
    files = {
        "scenarios.csv": [",".join(scenarios[0]), *(",".join(f"{v:g}" for v in row.values()) for row in scenarios)],
        "predictions.csv": [line for name in MODELS.split() for line in predictions(name, scenarios, count * 3 // 2)],
        "scaling.csv": list(areas()),
    }
    for name, lines in files.items():
        (Path(__file__).parent / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
