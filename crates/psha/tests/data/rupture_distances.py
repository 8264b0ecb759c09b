"""Prints rupture_distances.csv: OpenQuake's distances from point sources' ruptures to sites around them."""

import random
import sys

import numpy as np
from openquake.hazardlib.contexts import get_distances
from openquake.hazardlib.geo import NodalPlane, Point, geodetic
from openquake.hazardlib.mfd import ArbitraryMFD
from openquake.hazardlib.pmf import PMF
from openquake.hazardlib.scalerel import WC1994
from openquake.hazardlib.site import SiteCollection
from openquake.hazardlib.source import PointSource
from openquake.hazardlib.tom import PoissonTOM

KINDS = ["rrup", "rjb", "rx", "ry0", "rhypo", "repi"]


def case(draw: random.Random) -> list[float]:
    lon, lat = round(draw.uniform(-170, 170), 2), round(draw.uniform(-70, 70), 2)
    magnitude, aspect = round(draw.uniform(5, 8), 1), draw.choice([1, 1.5, 3])
    strike, dip = draw.randrange(360), draw.choice([15, 35, 60, 90])
    upper, lower = draw.choice([0, 2]), draw.choice([15, 25, 60])
    depth = round(draw.uniform(upper, lower), 1)
    source = PointSource(
        "1",
        "",
        "crust",
        ArbitraryMFD([magnitude], [1.0]),
        1.0,
        WC1994(),
        aspect,
        PoissonTOM(1.0),
        upper,
        lower,
        Point(lon, lat),
        PMF([(1.0, NodalPlane(strike, dip, 0))]),
        PMF([(1.0, depth)]),
    )
    (rupture,) = source.iter_ruptures()
    site = [round(float(x), 4) for x in geodetic.point_at(lon, lat, draw.uniform(0, 360), 3 * 100 ** draw.random())]
    sites = SiteCollection.from_points(np.array(site[:1]), np.array(site[1:]))
    distances = [float(np.ravel(get_distances(rupture, sites, kind))[0]) for kind in KINDS]
    size = [rupture.surface.get_top_edge_depth(), rupture.surface.get_width()]
    area = WC1994().get_median_area(magnitude, 0)
    return [lon, lat, area, aspect, strike, dip, depth, upper, lower, *site, *size, *distances]


def main() -> None:
    draw = random.Random(1)
    inputs = "lon,lat,area,aspect,strike,dip,depth,upper,lower,site_lon,site_lat,ztor,width"
    sys.stdout.write(",".join([inputs, *KINDS]) + "\n")
    for _ in range(120):
        sys.stdout.write(",".join(f"{value:.8g}" for value in case(draw)) + "\n")


if __name__ == "__main__":
    main()
