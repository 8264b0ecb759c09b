//! The one function that picks the path by which a source is integrated about a site.

use std::fmt;

use distdist::earth::RADIUS_KM;

use super::rows::PlannedSource;
use crate::engine::accuracy::tolerance::Tolerance;
use crate::engine::input::{Options, SiteFrame};
use crate::engine::sources::outline::Outline;
use crate::numeric::sphere::{Latitude, angle};

/// Truncation nearer the median makes kernels too steep for polynomials.
const LEAST_TRUNCATION: f64 = 1.0;
/// A zone whose table would be larger gets none.
const TABLE_BYTES: usize = 64 << 20;
/// Tables cost about as much as this many sites without them.
const LEAST_SITES: usize = 24;
/// They pay if each serves this many sites on average.
const LEAST_USES: usize = 8;
/// Points have no path between tables and the direct one, so theirs may be larger.
const POINTS_TABLE_BYTES: usize = 384 << 20;
/// Their table pays with so many points within reach of a site, and so many pairs of a site and a point.
const LEAST_POINTS: usize = 40;
const LEAST_PAIRS: usize = 25_000;

/// How a source is integrated about a site. Every path meets the same tolerance; they differ in speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Path {
    /// The ring path, with tables of ground motion that many sites share. It is the fastest.
    Tables,
    /// The ring path, with ground motion predicted for the one site.
    Rings,
    /// Adaptive quadrature over each rupture's epicentres. It is the slowest for zones.
    Direct,
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Tables => "ring path with tables",
            Self::Rings => "ring path without tables",
            Self::Direct => "direct path",
        })
    }
}

/// A path, and the reason for it as a clause.
pub(crate) type Choice = (Path, &'static str);

/// Some sites with the same conditions, and the zones or sets of points within their reach that could have tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sharing {
    pub(crate) sites: usize,
    pub(crate) zones: usize,
    /// Pairs of one of the sites and a zone within its reach.
    pub(crate) uses: usize,
}

impl Sharing {
    pub(crate) const NONE: Self = Self { sites: 1, zones: 0, uses: 0 };
}

/// What is known of a source's use. Whatever is not known yet is taken to favour the fastest path.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Circumstances<'a> {
    pub(crate) site: Option<&'a SiteFrame<'a>>,
    pub(crate) table_bytes: Option<usize>,
    pub(crate) sharing: Option<Sharing>,
}

pub(crate) fn choose(source: &PlannedSource, options: &Options, known: Circumstances<'_>) -> Choice {
    match (source.geometry.outline(), source.geometry.epicentres()) {
        (None, None) => (Path::Direct, "only zones and sets of points have the ring path"),
        _ if options.direct_only => (Path::Direct, "it was asked for"),
        _ if !Tolerance::of(options).suits_rings() => (Path::Direct, "the tolerance is too tight for rings"),
        _ if options.truncation.is_some_and(|sigmas| sigmas < LEAST_TRUNCATION) => {
            (Path::Direct, "the truncation is below 1 standard deviation")
        }
        (Some(outline), _) => for_zone(source, outline, Tolerance::of(options), known),
        (_, Some(epicentres)) => for_points(source, epicentres.count_within(source.ruptures.reach_km), known),
    }
}

/// `count` is about how many lie within reach of a site.
fn for_points(source: &PlannedSource, count: usize, known: Circumstances<'_>) -> Choice {
    if source.ruptures.is_continuous() || source.variants.len() > 1 {
        (Path::Direct, "the points' magnitudes or depths are continuous")
    } else if count < LEAST_POINTS {
        (Path::Direct, "too few points have the same ruptures for a table to pay")
    } else if known.table_bytes.is_some_and(|bytes| bytes > POINTS_TABLE_BYTES) {
        (Path::Direct, "the points have too many magnitude laws, models and levels for a table")
    } else if known.sharing.is_some_and(|sharing| sharing.uses * count <= LEAST_PAIRS * sharing.zones) {
        (Path::Direct, "too few sites have the same conditions for a table to pay")
    } else {
        (Path::Tables, "many sites have the same conditions, and many points the same ruptures")
    }
}

fn for_zone(source: &PlannedSource, outline: &Outline, tolerance: Tolerance, known: Circumstances<'_>) -> Choice {
    let finite = !source.ruptures.isotropic;
    let meridians_converge = |site: &SiteFrame<'_>| {
        let Latitude { cos, sin } = site.axes.latitude;
        let far = |radians: f64| radians * cos.max(sin.abs()) > tolerance.farthest_ring() * cos;
        far(source.ruptures.reach_km / RADIUS_KM) && far(angle(site.axes.up, outline.cap.centre) + outline.cap.radius)
    };
    if finite && outline.width_km <= tolerance.least_zone_width_km() {
        (Path::Direct, "the zone is too narrow for rings at this tolerance")
    } else if finite && known.site.is_some_and(meridians_converge) {
        (Path::Direct, "the zone reaches too far round the Earth, or too near a pole, for rings")
    } else if known.table_bytes.is_some_and(|bytes| bytes > TABLE_BYTES) {
        (Path::Rings, "the zone has too many branches and levels for a table")
    } else if known.sharing.is_some_and(|sharing| sharing.sites < LEAST_SITES) {
        (Path::Rings, "too few sites have the same conditions for tables to pay")
    } else if known.sharing.is_some_and(|sharing| sharing.uses < LEAST_USES * sharing.zones) {
        (Path::Rings, "too few sites reach each zone for tables to pay")
    } else {
        (Path::Tables, "many sites have the same conditions and zones")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;
    use crate::model::Site;
    use crate::scaling::Scaling;

    #[test]
    fn each_limit_of_the_ring_path_and_of_tables_is_named() {
        let thin = [[10.0, 44.0], [11.0, 44.0], [11.0, 44.01]];
        let sources = [zone(&RING, Scaling::Wc1994), zone(&thin, Scaling::Wc1994), point(RING[0], 1.0, Scaling::Point)];
        let (plan, any) = (plan(region(sources, "BooreEtAl2014", 300.0)), Circumstances::default());
        let shared = |sites, zones| Circumstances { sharing: Some(Sharing { sites, zones, uses: sites }), ..any };
        let polar = Site::new([10.0, 85.0]);
        let polar = SiteFrame::new(&polar);
        for (source, options, known, path, reason) in [
            (0, OPTIONS, shared(24, 3), Path::Tables, "many sites"),
            (0, OPTIONS, shared(23, 1), Path::Rings, "same conditions"),
            (0, OPTIONS, shared(24, 4), Path::Rings, "reach each zone"),
            (0, OPTIONS, Circumstances { table_bytes: Some(1 << 30), ..any }, Path::Rings, "branches"),
            (0, OPTIONS, Circumstances { site: Some(&polar), ..any }, Path::Direct, "pole"),
            (0, Options { truncation: Some(0.5), ..OPTIONS }, any, Path::Direct, "truncation"),
            (0, Options { tolerance: 1e-5, ..OPTIONS }, any, Path::Direct, "tight"),
            (1, OPTIONS, any, Path::Direct, "narrow"),
            (2, OPTIONS, any, Path::Direct, "only zones"),
        ] {
            let choice = choose(&plan.sources[source], &options, known);
            assert!(choice.0 == path && choice.1.contains(reason), "{choice:?}");
        }
    }
}
