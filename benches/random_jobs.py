"""Writes seeded OpenQuake jobs that are hard on quadrature, three for each built-in model, for the `paths` benchmark.

`python3 benches/random_jobs.py FOLDER`. Zones are as small as 15 km, ruptures as large as magnitude 8.6, and truncation
as near as two standard deviations.
"""

import math
import random
import sys
from dataclasses import dataclass
from pathlib import Path

MODELS = """
AbrahamsonEtAl2014 AbrahamsonEtAl2015SInter AbrahamsonEtAl2015SSlab AkkarBommer2010 AkkarEtAlRepi2014 AkkarEtAlRhyp2014
AkkarEtAlRjb2014 AtkinsonBoore2006 BooreAtkinson2008 BooreEtAl2014 CampbellBozorgnia2014 CauzziEtAl2014 ChiouYoungs2008
ChiouYoungs2014 KothaEtAl2020ESHM20 SadighEtAl1997 ToroEtAl2002 YoungsEtAl1997SInter YoungsEtAl1997SSlab ZhaoEtAl2006Asc
ZhaoEtAl2006SInter ZhaoEtAl2006SSlab
"""


@dataclass
class Setting:
    scaling: str
    layer_km: tuple[int, int]
    depths_km: list[int]
    greatest: float
    dips: list[int]
    maximum_distance_km: int


def setting(model: str, draw: random.Random) -> Setting:
    if model.endswith("SInter"):
        return Setting("StrasserInterface", (10, 50), [20, 35], draw.choice([8, 8.6]), [15, 25], 300)
    if model.endswith("SSlab"):
        return Setting("StrasserIntraslab", (50, 150), [70, 110], draw.choice([7.4, 8]), [45, 70], 300)
    return Setting(
        draw.choice(["WC1994"] * 4 + ["Leonard2014_SCR", "Leonard2014_Interplate", "CEUS2011", "PointMSR"]),
        (0, draw.choice([15, 20, 30])),
        draw.choice([[5], [10], [6, 13]]),
        draw.choice([6.4, 7, 7.6, 8]),
        [90, 60, 45, 30],
        draw.choice([100, 200, 200, 300, 500]),
    )


def zone(chosen: Setting, latitude: float, draw: random.Random) -> str:
    size, count, squash = draw.choice([15, 50, 50, 150, 400]) / 111.2, draw.choice([4, 6, 12]), draw.choice([1, 1, 0.3])
    polar = [(size * draw.uniform(0.5, 1), math.tau * (i + draw.uniform(0, 0.6)) / count) for i in range(count)]
    east = 1 / math.cos(math.radians(latitude))
    ring = " ".join(f"{20 + east * r * math.cos(a):.4f} {latitude + squash * r * math.sin(a):.4f}" for r, a in polar)
    depths = "".join(f'<hypoDepth probability="{1 / len(chosen.depths_km)}" depth="{z}"/>' for z in chosen.depths_km)
    return f"""<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="random"><sourceGroup tectonicRegion="any"><areaSource id="zone" name="zone">
<areaGeometry><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>{ring}</gml:posList></gml:LinearRing>
</gml:exterior></gml:Polygon><upperSeismoDepth>{chosen.layer_km[0]}</upperSeismoDepth>
<lowerSeismoDepth>{chosen.layer_km[1]}</lowerSeismoDepth></areaGeometry>
<magScaleRel>{chosen.scaling}</magScaleRel><ruptAspectRatio>{draw.choice([1, 1.5, 2])}</ruptAspectRatio>
<truncGutenbergRichterMFD aValue="{draw.uniform(3, 4.8):.2f}" bValue="{draw.uniform(0.8, 1.1):.2f}"
minMag="{draw.choice([4.6, 5, 5, 6])}" maxMag="{chosen.greatest}"/>
<nodalPlaneDist><nodalPlane probability="1" strike="{draw.randrange(360)}" dip="{draw.choice(chosen.dips)}"
rake="{draw.choice([0, 90, -90])}"/></nodalPlaneDist><hypoDepthDist>{depths}</hypoDepthDist>
</areaSource></sourceGroup></sourceModel></nrml>
"""


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for seed, model in enumerate(3 * MODELS.split()):
        draw = random.Random(seed)
        chosen, latitude = setting(model, draw), draw.choice([0, -20, 35, 42, -45, 60, 66])
        (folder / f"{seed}.xml").write_text(zone(chosen, latitude, draw))
        (folder / f"{seed}.ini").write_text(f"""[general]
calculation_mode = classical
source_model_file = {seed}.xml
gsim = {model}
sites = 20 {latitude}
reference_vs30_type = measured
reference_vs30_value = {draw.choice([300, 760, 800])}
reference_depth_to_1pt0km_per_sec = 50
reference_depth_to_2pt5km_per_sec = 1.0
investigation_time = 1
truncation_level = {draw.choice([2, 3, 3, 3, 4, 99])}
maximum_distance = {chosen.maximum_distance_km}
width_of_mfd_bin = 0.2
intensity_measure_types_and_levels = {{"PGA": logscale(0.005, 3.0, 16), "SA(1.0)": logscale(0.005, 2.0, 12)}}
""")


if __name__ == "__main__":
    main()
