//! Seeded random smoothed seismicity, whose tables are held to the plain sum over its points.

use std::f64::consts::TAU;

use psha::{Calculation, Depths, Error, Levels, Magnitudes, Model, Path, Site, Source};

use crate::compare::{Outcome, error};
use crate::jobs::{Case, Depth, Draw};
use crate::sphere::{to_degrees, travel};

/// Jobs with this seed or a higher one are these. Each takes its ruptures and settings from a job of zones.
pub(crate) const FIRST_GRID: u64 = 20_000;
/// Enough for a table to pay, and how many of them are checked.
const SITES: [usize; 2] = [700, 40];

/// Nothing, if the job takes no table.
pub(crate) fn job(seed: u64) -> Result<Vec<Outcome>, Error> {
    let (case, draw) = (Case::new(seed - FIRST_GRID)?, &mut Draw::new(seed));
    let (step_km, side) = (draw.one_of(&[3.0, 10.0, 10.0, 10.0, 25.0]), draw.one_of(&[8, 20, 30, 40]));
    let (centre, half_km) = (case.sources[0].centre, 0.5 * step_km * f64::from(side));
    let at = |x_km: f64, y_km: f64| to_degrees(travel(centre, x_km.hypot(y_km), x_km.atan2(y_km)));
    let places: Vec<[f64; 2]> = (0..side * side)
        .map(|i| [i % side, i / side].map(|i| step_km * f64::from(i) - half_km))
        .map(|[x_km, y_km]| at(x_km, y_km))
        .collect();
    let mut model = Model::new([source(&case, &places, draw)?]);
    model.set_ground_motion(None, case.models.iter().cloned())?;

    let reach_km = case.maximum_distance.at(8.0);
    let mut site = |_| {
        let [km, azimuth] =
            [half_km + reach_km * draw.one_of(&[0.0, 0.3, 1.1]), TAU].map(|most| draw.between(0.0, most));
        let position = if draw.chance(0.1) { draw.one_of(&places) } else { to_degrees(travel(centre, km, azimuth)) };
        Site::new(position).with_conditions(*case.sites[0].conditions())
    };
    let sites: Vec<Site> = (0..SITES[0]).map(&mut site).collect();
    let levels = Levels::new(case.measures.iter().map(|&measure| (measure, case.levels.clone())))?;
    let map = Calculation::new(&model, levels.clone(), &sites[..], case.settings()?)?;
    if map.paths()?.iter().all(|used| used.path != Path::Tables) {
        return Ok(Vec::new());
    }
    let mut settings = case.settings()?;
    settings.use_direct_path_only();
    let sums = Calculation::new(&model, levels, &sites[..SITES[1]], settings)?.curves(0..SITES[1])?;
    let curves = map.curves(0..SITES[1])?;
    let outcome = |site: usize| Outcome {
        kind: "curves of smoothed seismicity",
        site,
        error: error(curves.rates(site), sums.rates(site)),
        estimate: curves.estimate(site),
    };
    Ok((0..SITES[1]).map(outcome).collect())
}

/// Its rates may be even, or differ a millionfold between neighbours. It has one magnitude law, a few, or one for each.
fn source(case: &Case, places: &[[f64; 2]], draw: &mut Draw) -> Result<Source, Error> {
    let (own, spread, laws) = (&case.sources[0], draw.one_of(&[0.0, 0.5, 1.5, 3.0]), draw.one_of(&[1, 1, 3, 1_000]));
    let (greatest, width) = (own.law.maxima[own.law.maxima.len() - 1].0, own.law.bin_width.unwrap_or(0.2));
    let laws: Vec<_> = (0..laws).map(|_| [draw.between(0.8, 1.2), greatest - draw.between(0.0, 0.6)]).collect();
    let point = |&at: &[f64; 2]| {
        let (a, [b, max]) = (own.law.a - 2.0 + draw.between(-1.5, 0.5) * spread, draw.one_of(&laws));
        Ok((at, Magnitudes::binned_gutenberg_richter(a, b, own.law.min, max.max(own.law.min + width), width)?))
    };
    let points = places.iter().map(point).collect::<Result<Vec<_>, Error>>()?;
    let depths = match &own.depth {
        Depth::Listed(depths) => Depths::discrete(depths.iter().copied())?,
        Depth::Range([top, bottom]) => Depths::discrete([(*top, 0.5), (*bottom, 0.5)])?,
    };
    Source::points("grid", points, depths, own.ruptures.clone())
}
