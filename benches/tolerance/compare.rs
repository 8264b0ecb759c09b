//! Holds each kind of result of one job to the reference.

use std::cell::Cell;

use psha::{
    Axis, Calculation, DisaggregationRequest, Edges, Error, Estimate, Levels, MapMethod, MaximumDistance, Site,
    Statistic, Target,
};

use crate::jobs::Case;
use crate::reference::{self, BySource, FLOOR, USUAL};

const TOLERANCE: f64 = 1e-3;
/// A result that seems this far off, in tolerances, is held to a reference that is `FINER` instead.
const SUSPECT: f64 = 0.5;
const FINER: f64 = USUAL / 30.0;
/// The annual rate of the design levels.
const DESIGN_RATE: f64 = 1.0 / 2475.0;

/// One result at one site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(crate) kind: &'static str,
    pub(crate) site: usize,
    /// The worst error, in tolerances.
    pub(crate) error: f64,
    pub(crate) estimate: Estimate,
}

impl Outcome {
    /// Whether it is beyond the tolerance with no warning.
    pub(crate) fn is_miss(&self) -> bool {
        self.estimate.meets_tolerance() && (self.error > 1.0 || self.error.is_nan())
    }
}

/// Compares the job's first sites, whose `references` are given. Any that leave doubt are replaced by finer ones.
pub(crate) fn job(seed: u64, references: &mut [BySource]) -> Result<Vec<Outcome>, Error> {
    let case = Case::new(seed)?;
    let map = calculation(&case, &case.sites)?;
    let (curves, mut outcomes) = (map.curves(0..references.len())?, Vec::new());
    for (site, reference) in references.iter_mut().enumerate() {
        let alone = calculation(&case, &case.sites[site..=site])?;
        let (own, sources) = (alone.curves(0..1)?, alone.contributions(0)?);
        let compare = |reference: &BySource| {
            let outcome = |kind, rates, expected: &[f64], estimate| Outcome {
                kind,
                site,
                error: error(rates, expected),
                estimate,
            };
            let mut outcomes = vec![
                outcome("curves of a map", curves.rates(site), &total(reference), curves.estimate(site)),
                outcome("curves of one site", own.rates(0), &total(reference), own.estimate(0)),
            ];
            let each = sources.iter().zip(reference);
            outcomes.extend(
                each.map(|(ours, expected)| outcome("rates by source", ours.rates(), expected, ours.estimate())),
            );
            outcomes
        };
        if compare(reference).iter().any(|outcome| outcome.error > SUSPECT) {
            *reference = reference::rates(&case, site, FINER, &Cell::default());
        }
        outcomes.extend(compare(reference));
    }
    for calculation in [&map, &calculation(&case, &case.sites[..1])?] {
        outcomes.extend(design_level(seed, calculation)?);
    }
    outcomes.extend(disaggregation(seed, &map, &total(&references[0]))?);
    Ok(outcomes)
}

pub(crate) fn calculation(case: &Case, sites: &[Site]) -> Result<Calculation, Error> {
    let levels = Levels::new(case.measures.iter().map(|&measure| (measure, case.levels.clone())))?;
    Calculation::new(&case.model()?, levels, sites, case.settings()?)
}

fn total(by_source: &BySource) -> Vec<f64> {
    (0..by_source[0].len()).map(|level| by_source.iter().map(|rates| rates[level]).sum()).collect()
}

/// The worst, in tolerances.
pub(crate) fn error(rates: &[f64], expected: &[f64]) -> f64 {
    let errors = rates.iter().zip(expected).map(|(rate, expected)| (rate - expected).abs() / (expected + FLOOR));
    errors.max_by(f64::total_cmp).unwrap_or(0.0) / TOLERANCE
}

/// The reference's rates at the first site, for the first measure at some levels.
fn at_levels(case: &mut Case, levels: &[f64], share: f64) -> Vec<f64> {
    (case.levels, case.measures) = (levels.to_vec(), case.measures[..1].to_vec());
    total(&reference::rates(case, 0, share, &Cell::default()))
}

/// The error against the usual reference or, if that leaves doubt, against the finer one.
fn settled(mut error: impl FnMut(f64) -> f64) -> f64 {
    Some(error(USUAL)).filter(|&error| error <= SUSPECT).unwrap_or_else(|| error(FINER))
}

/// How far the design rate is from the true rates at all levels within the tolerance of the one that was found.
fn design_level(seed: u64, calculation: &Calculation) -> Result<Option<Outcome>, Error> {
    let maps = calculation.maps(&calculation.curves(0..1)?, &[-(-DESIGN_RATE).exp_m1()], MapMethod::Solve)?;
    let (Some(level), Some(estimate)) = (maps.levels(0, Statistic::Mean, 0)[0].found(), maps.estimate(0)) else {
        return Ok(None);
    };
    let levels = [-TOLERANCE, TOLERANCE].map(|step| level * step.exp());
    let mut case = Case::new(seed)?;
    let error = settled(|share| {
        let rates = at_levels(&mut case, &levels, share);
        error(&[DESIGN_RATE.min(rates[0]).max(rates[1])], &[DESIGN_RATE])
    });
    Ok(Some(Outcome { kind: "design levels", site: 0, error, estimate }))
}

/// The bins below some magnitude and distance have the hazard of a job that is cut off there.
fn disaggregation(seed: u64, calculation: &Calculation, rates: &[f64]) -> Result<Option<Outcome>, Error> {
    let mut case = Case::new(seed)?;
    let Some(index) = rates[..case.levels.len()].iter().rposition(|&rate| rate > 0.1 * DESIGN_RATE) else {
        return Ok(None);
    };
    let (level, reach_km) = (case.levels[index], case.maximum_distance.at(4.0));
    // A multiple of every bin width of the jobs, and above every least magnitude.
    let magnitude = case.sources.iter().map(|source| source.law.min).fold(0.0, f64::max) + 0.8;
    let request = DisaggregationRequest::new(case.measures[0], Target::Level(level))?
        .with_magnitude_edges(Edges::at([0.0, magnitude, 11.0])?)
        .with_distance_edges(Edges::at([0.0, 0.04, 0.1, 0.3, 1.0].map(|share| share * reach_km))?);
    let found = calculation.disaggregate(0, &request)?;
    let bins = found.bins(&[Axis::Magnitude, Axis::Distance]);
    let last = found.mode(&[Axis::Distance]).and_then(|bin| bin.distance).unwrap_or(0).min(3);
    let within = bins.iter().filter(|bin| bin.magnitude == Some(0) && bin.distance <= Some(last));
    let share: f64 = within.map(|bin| bin.share).sum();

    case.maximum_distance = MaximumDistance::constant(found.distance_edges_km()[last + 1])?;
    case.sources.iter_mut().flat_map(|source| &mut source.law.maxima).for_each(|max| max.0 = max.0.min(magnitude));
    case.sources.iter_mut().for_each(|source| {
        source.law.maxima.dedup_by(|a, b| {
            a.0 == b.0 && {
                b.1 += a.1;
                true
            }
        })
    });
    let mut whole = Case::new(seed)?;
    let error = settled(|fineness| {
        let [part, whole] = [&mut case, &mut whole].map(|case| at_levels(case, &[level], fineness)[0]);
        (share - part / whole).abs() / TOLERANCE
    });
    Ok(Some(Outcome { kind: "disaggregation", site: 0, error, estimate: found.estimate() }))
}
