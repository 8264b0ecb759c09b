//! Checks that sources, ground-motion models, measures and sites fit together.

use std::collections::{BTreeSet, HashSet};

use distdist::Coordinates;

use crate::check;
use crate::error::Error;
use crate::gmm::{GroundMotionModel, Input, Measure};
use crate::model::{Model, Place, Site, Source};

/// How many sites' positions are refused one by one.
const SITES_LISTED: usize = 20;

/// The sources that some realization has.
pub(super) fn sources(model: &Model) -> impl Iterator<Item = &Source> {
    model.source_models().iter().filter(|sources| sources.weight() > 0.0).flat_map(|sources| sources.sources_as_given())
}

/// The ground-motion models that serve a source, each once.
pub(super) fn ground_motion(model: &Model) -> Vec<&dyn GroundMotionModel> {
    let regions: BTreeSet<&str> = sources(model).map(Source::region).collect();
    let mut seen = HashSet::new();
    let all = regions.into_iter().flat_map(|region| model.ground_motion(region)).map(|(model, _)| &**model);
    // Built-in models without fields may all have one address, so the name is part of the identity.
    all.filter(|model| seen.insert((std::ptr::from_ref(*model).addr(), model.name()))).collect()
}

pub(super) fn check_sources(model: &Model, years: f64, problems: &mut Vec<Error>) {
    let Some(first) = sources(model).next() else {
        return problems.push(Error::Invalid { cause: "the model has no sources".into() });
    };
    let (mut regions, mut refused) = (HashSet::new(), HashSet::new());
    for source in sources(model) {
        let models = model.ground_motion(source.region());
        if models.is_empty() && regions.insert(source.region()) {
            let cause = match source.region() {
                "" => "it has no ground-motion model".into(),
                region => format!("its region, {region:?}, has no ground-motion model"),
            };
            problems.push(Error::in_source(source.id(), Error::Invalid { cause }));
        }
        let alike = check::require(source.coordinates() == first.coordinates(), || {
            format!("it is {}, but source {:?} is {}", source.coordinates(), first.id(), first.coordinates())
        });
        let served =
            models.iter().map(|(model, _)| model.needs().iter().try_for_each(|i| gives(source, i, model.name())));
        let own = if let Place::Listed(listed) = source.place() { listed.years } else { years };
        let timely = check::require((own / years - 1.0).abs() < 1e-9, || {
            let [own, years] = [own, years].map(check::show);
            format!("its probabilities of occurrence are for {own} years, but the calculation is for {years}")
        });
        let causes = [alike, timely].into_iter().chain(served).filter_map(Result::err);
        let new = causes.filter(|cause| refused.insert((source.id(), cause.to_string())));
        problems.extend(new.map(|cause| Error::in_source(source.id(), cause)));
    }
}

/// Refuses to share out the hazard of a model with a cluster, whose earthquakes exceed a level jointly.
pub(super) fn check_separable(model: &Model) -> Result<(), Error> {
    let cause =
        || Error::Invalid { cause: "it is in a cluster, whose hazard cannot be shared among its earthquakes".into() };
    sources(model)
        .find(|source| source.is_in_cluster())
        .map_or(Ok(()), |source| Err(Error::in_source(source.id(), cause())))
}

/// Refuses an input that `reader` needs and that the source's place cannot give.
pub(super) fn gives(source: &Source, input: Input, reader: &str) -> Result<(), Error> {
    let has_edges = |gives: bool| {
        check::require(gives, || format!("{reader} needs {input}, which a surface of mere points does not give"))
    };
    let shape = match source.place() {
        Place::Shape(shape) => shape,
        Place::Characteristic(surface, _) => return has_edges(surface.gives(input)),
        Place::Listed(listed) => return has_edges(listed.ruptures.iter().all(|rupture| rupture.surface.gives(input))),
        Place::Zone(_) | Place::Point(_) | Place::Points(_) | Place::Fault(..) => return Ok(()),
    };
    if shape.level().is_none() {
        let given =
            matches!(input, Input::Rrup | Input::Rhypo | Input::Rake | Input::Dip) || Input::SITE.contains(&input);
        return check::require(given, || {
            format!(
                "{reader} needs {input}, but a shape that is not horizontal gives only the straight-line distance \
                 to each hypocentre (rrup and rhypo): give a shape on the surface, with depths below it"
            )
        });
    }
    let vertical = source.ruptures().planes().iter().all(|(plane, _)| plane.dip_deg() == 90.0);
    check::require(input != Input::Rx || vertical, || {
        format!("{reader} needs rx, which only a polygon or a point on the Earth gives for a dip other than 90")
    })
}

pub(super) fn check_measures<'a>(
    models: impl IntoIterator<Item = &'a dyn GroundMotionModel>,
    measures: &[Measure],
    problems: &mut Vec<Error>,
) {
    let mut seen = HashSet::new();
    let faults = models.into_iter().flat_map(|model| measures.iter().filter_map(|&m| model.check_measure(m).err()));
    problems.extend(faults.filter(|fault| seen.insert(fault.to_string())));
}

pub(super) fn check_positions(sites: &[Site], coordinates: Coordinates, problems: &mut Vec<Error>) {
    if sites.is_empty() {
        problems.push(Error::Invalid { cause: "there are no sites".into() });
    }
    let axes = match coordinates {
        Coordinates::Geographic => [("the longitude", 360.0), ("the latitude", 90.0)],
        _ => [("x", 1e9), ("y", 1e9)],
    };
    let mut faults = sites.iter().enumerate().filter_map(|(index, site)| {
        let mut values = axes.iter().zip(site.position());
        let cause = values.find_map(|(&(what, most), value)| check::within(what, value, -most..=most).err())?;
        Some(Error::AtSite { index, cause: Box::new(cause) })
    });
    problems.extend(faults.by_ref().take(SITES_LISTED));
    if let more @ 1.. = faults.count() {
        problems.push(Error::Invalid { cause: format!("{more} more sites have impossible positions") });
    }
}

/// Refuses, for each model, the first site that it cannot serve. Returns what the models assume where sites are silent.
pub(super) fn check_conditions(
    sites: &[Site],
    models: &[&dyn GroundMotionModel],
    problems: &mut Vec<Error>,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut seen = HashSet::new();
    for model in models {
        let mut assumed: Vec<(&str, usize)> = Vec::new();
        let mut index = 0;
        for run in sites.chunk_by(|a, b| a.conditions() == b.conditions()) {
            match model.check_site(run[0].conditions()) {
                Ok(notes) => {
                    notes.into_iter().for_each(|note| match assumed.iter_mut().find(|known| known.0 == note) {
                        Some(known) => known.1 += run.len(),
                        None => assumed.push((note, run.len())),
                    })
                }
                Err(cause) => {
                    if seen.insert(cause.to_string()) {
                        let everywhere = run.len() == sites.len();
                        problems.push(if everywhere { cause } else { Error::AtSite { index, cause: Box::new(cause) } });
                    }
                    break;
                }
            }
            index += run.len();
        }
        let each = assumed
            .into_iter()
            .map(|(note, count)| format!("{}: {note} ({})", model.name(), some_of(count, sites.len())));
        warnings.extend(each.filter(|warning| seen.insert(warning.clone())));
    }
    warnings
}

pub(super) fn some_of(count: usize, sites: usize) -> String {
    if count == sites { "at every site".into() } else { format!("at {count} of {sites} sites") }
}
