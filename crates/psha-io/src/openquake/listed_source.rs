//! NRML's sources that list their ruptures: non-parametric and multi-fault.

use psha::Source;
use psha::fault::{FaultSurface, ListedRupture};
use psha::limits::{OCCURRENCES, RUPTURES};

use super::group::{RUPTURE_WEIGHTS, Role};
use super::ini::Ini;
use super::positions;
use super::refusal::Refusal;
use super::source::Reader;
use super::surface::{COMPLEX, GRIDDED, KITE, PLANE, SIMPLE};
use super::xml::Element;
use crate::{Problem, limits, number};

pub(super) const MULTI_FAULT: &str = "multiFaultSource";
/// The probabilities of a rupture that occurs once.
pub(super) const CERTAIN: [f64; 2] = [0.0, 1.0];
/// Each kind of rupture, and the surfaces that it may have.
const KINDS: [(&str, &[&str]); 5] = [
    ("singlePlaneRupture", &[PLANE]),
    ("multiPlanesRupture", &[PLANE, KITE]),
    ("simpleFaultRupture", &[SIMPLE]),
    ("complexFaultRupture", &[COMPLEX]),
    ("griddedRupture", &[GRIDDED]),
];

/// What a job says of the ruptures' probabilities.
pub(super) struct Occurrence {
    /// The job's span of time, unless it is wrong, which is reported elsewhere.
    pub(super) years: Option<f64>,
    /// `infer_occur_rates`.
    as_rates: Result<bool, Problem>,
}

impl Occurrence {
    pub(super) fn new(ini: &Ini<'_>) -> Self {
        let years = ini.text("investigation_time").and_then(number::try_parse).filter(|&years| years > 0.0);
        let key = "infer_occur_rates";
        let as_rates = ini.text(key).map_or(Ok(false), number::parse_flag).and_then(|is_on| match years {
            Some(years) if is_on && years != 1.0 => Err(Problem::new(
                "it needs an investigation_time of 1, since OpenQuake takes the probabilities as annual whatever \
                 their span",
            )),
            _ => Ok(is_on),
        });
        Self { years, as_rates: as_rates.map_err(|problem| ini.place(key, problem)) }
    }

    /// The span of the probabilities of a source in `model`.
    fn years(&self, model: Element<'_>) -> Result<f64, Refusal> {
        let key = "investigation_time";
        let stated = model.attribute(key).map(|_| model.number_at(key)).transpose().map_err(Refusal::OfJob)?;
        match (stated, self.years) {
            (Some(stated), Some(years)) if stated != years => Err(Refusal::OfJob(model.problem(format!(
                "its ruptures' probabilities are for an {key} of {stated}, but the job's is {years}: they must be equal"
            )))),
            _ => Ok(stated.or(self.years).unwrap_or(1.0)),
        }
    }
}

pub(super) fn read(
    element: Element<'_>,
    id: &str,
    model: Element<'_>,
    reader: &mut Reader,
) -> Result<Vec<Source>, Refusal> {
    let is_multi_fault = element.name() == MULTI_FAULT;
    let ruptures = || element.children().filter(|child| !(is_multi_fault && child.name() == "faults"));
    if element.attribute(RUPTURE_WEIGHTS).is_some() && reader.role != Role::Exclusive {
        return Err(Refusal::unsupported(element, "rup_weights outside a group with rup_interdep=\"mutex\""));
    } else if ruptures().next().is_none() {
        return Err(Refusal::unsupported(element, format_args!("a {} with its ruptures in HDF5", element.name())));
    } else if !is_multi_fault && model.attribute("investigation_time").is_none() {
        let cause = "<sourceModel> has no investigation_time, which is the span of its ruptures' probabilities";
        return Err(Refusal::OfJob(model.problem(cause)));
    }
    let years = reader.occurrence.years(model)?;
    limits::check("ruptures", ruptures().count(), RUPTURES).map_err(|problem| element.place(problem))?;
    let read = if is_multi_fault { of_sections } else { of_own_surface };
    let ruptures = ruptures().map(|rupture| read(rupture, reader)).collect::<Result<Vec<_>, _>>()?;
    let sources = match reader.role {
        Role::Exclusive => ruptures.into_iter().map(|rupture| Source::listed(id, years, [rupture])).collect(),
        _ => Source::listed(id, years, ruptures).map(|source| vec![source]),
    };
    Ok(sources.map_err(|error| element.problem(error))?)
}

fn of_own_surface(element: Element<'_>, reader: &mut Reader) -> Result<ListedRupture, Refusal> {
    let kind = KINDS.iter().find(|kind| kind.0 == element.name());
    let (_, surfaces) = kind.ok_or_else(|| element.unknown(&KINDS.map(|kind| kind.0)))?;
    // Some writers add a scaling relation and an aspect ratio, which have no bearing on a given surface.
    element
        .only_children(&[&["magnitude", "rake", "hypocenter", "magScaleRel", "ruptAspectRatio"], *surfaces].concat())?;
    if let [only] = surfaces {
        element.child(only)?;
    }
    let (surface, _) = reader.surfaces.alike(element, surfaces)?;
    let probabilities = if reader.role == Role::Certain { CERTAIN.to_vec() } else { probabilities(element)? };
    let rupture = rupture(element, surface, element.child("magnitude")?.number()?, &probabilities)?;
    let hypocentre = element.child("hypocenter")?;
    Ok(rupture.with_hypocentre(positions::point(hypocentre)?).map_err(|error| hypocentre.problem(error))?)
}

fn of_sections(element: Element<'_>, reader: &mut Reader) -> Result<ListedRupture, Refusal> {
    if element.name() != "multiPlanesRupture" {
        return Err(element.unknown(&["multiPlanesRupture", "faults"]).into());
    }
    element.only_children(&["magnitude", "rake", "sectionIndexes"])?;
    let (surface, parts) = reader.sections.joined(element.child("sectionIndexes")?)?;
    // OpenQuake keeps two decimals.
    let magnitude = (100.0 * element.child("magnitude")?.number()?).round_ties_even() / 100.0;
    let mut probabilities = probabilities(element)?;
    if reader.occurrence.as_rates.clone().map_err(Refusal::OfJob)? {
        // The probabilities are checked as they stand first.
        rupture(element, surface.clone(), magnitude, &probabilities)?;
        let certain = || element.problem("infer_occur_rates finds no rate for a rupture that is all but certain");
        probabilities = poisson(probabilities[0]).ok_or_else(certain)?;
    }
    reader.surfaces.budget.take_rupture(parts, probabilities.len()).map_err(Refusal::OfJob)?;
    Ok(rupture(element, surface, magnitude, &probabilities)?)
}

fn probabilities(rupture: Element<'_>) -> Result<Vec<f64>, Problem> {
    let list = number::parse_list(rupture.required("probs_occur")?, OCCURRENCES);
    list.map_err(|problem| rupture.place(problem.about("probs_occur")))
}

fn rupture(element: Element<'_>, surface: FaultSurface, size: f64, chances: &[f64]) -> Result<ListedRupture, Problem> {
    ListedRupture::new(surface, size, element.child("rake")?.number()?, chances).map_err(|error| element.problem(error))
}

/// The Poisson probabilities of 0, 1, 2… occurrences, from the first, as far as they add to the mean.
fn poisson(none: f64) -> Option<Vec<f64>> {
    let (mean, mut all) = (-none.ln(), vec![none]);
    while all.len() < OCCURRENCES && none > 0.0 {
        let (count, last) = (all.len() as f64, all[all.len() - 1]);
        if count > mean && last < 1e-14 {
            return Some(all);
        }
        all.push(last * mean / count);
    }
    None
}
