//! Swapped latitudes and longitudes that are both in range, which only the sources can give away.

use distdist::Coordinates;
use distdist::earth::RADIUS_KM;
use psha::{Settings, Source};

use super::Parts;
use crate::Problem;
use crate::degrees::{angle, unit_vector};

const SAMPLED_SITES: usize = 50;
/// A source farther than this is no sign that the sites are where they were meant to be.
const FARTHEST_KM: f64 = 1_000.0;

/// A warning if the sites are out of every source's reach, and would not be with their coordinates exchanged.
pub(super) fn warning(parts: &Parts) -> Option<Problem> {
    let sites = parts.sites.sites();
    if parts.coordinates != Coordinates::Geographic || sites.iter().any(|site| site.position()[0].abs() > 90.0) {
        return None;
    }
    let sample = || sites.iter().step_by(sites.len().div_ceil(SAMPLED_SITES).max(1)).map(|site| site.position());
    let any_in_reach = |sites: Vec<[f64; 3]>| {
        let mut sources = parts.model.source_models().iter().flat_map(|model| model.sources_as_given());
        sources.any(|source| reaches(source, &parts.settings, &sites))
    };
    let swapped = !any_in_reach(sample().map(unit_vector).collect())
        && any_in_reach(sample().map(|[lon, lat]| unit_vector([lat, lon])).collect());
    swapped.then(|| {
        Problem::new(
            "the sites are far from every source, but would be near one with latitude and longitude swapped: \
             longitude comes first, in sites and in sources",
        )
    })
}

fn reaches(source: &Source, settings: &Settings, sites: &[[f64; 3]]) -> bool {
    let outline: Vec<[f64; 3]> = source.outline().iter().flatten().map(|p| unit_vector([p[0], p[1]])).collect();
    let centre = outline.iter().fold([0.0; 3], |sum, point| [0, 1, 2].map(|axis| sum[axis] + point[axis]));
    let radius = outline.iter().map(|&point| angle(centre, point)).fold(0.0, f64::max);
    let reach_km = settings.maximum_distance(source.region()).at(source.magnitudes().max()).min(FARTHEST_KM);
    sites.iter().any(|&site| angle(centre, site) <= radius + reach_km / RADIUS_KM)
}
