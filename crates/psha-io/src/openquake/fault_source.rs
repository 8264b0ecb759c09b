//! NRML's fault sources that have a magnitude distribution: simple, complex, kite and characteristic.

use psha::fault::{Floating, ListedRupture};
use psha::{Change, Source};

use super::group::Role;
use super::listed_source::CERTAIN;
use super::refusal::Refusal;
use super::source::{self, Reader};
use super::surface::{self, COMPLEX, KITE, SIMPLE};
use super::xml::Element;
use crate::Problem;

const FLOATING: [&str; 3] = ["magScaleRel", "ruptAspectRatio", "rake"];

pub(super) fn floating(element: Element<'_>, id: &str, reader: &mut Reader) -> Result<Source, Refusal> {
    let own: &[&str] = match element.name() {
        "simpleFaultSource" => &[SIMPLE, "hypoList", "slipList", "hypoDepthDist"],
        "complexFaultSource" => &[COMPLEX],
        _ if element.optional(KITE)?.is_none() && element.optional(SIMPLE)?.is_some() => &[SIMPLE],
        _ => &[KITE],
    };
    let distribution = source::distribution(element, &[own, &FLOATING].concat())?;
    let (scaling, (magnitudes, slip)) = (source::scaling(element)?, reader.magnitudes.of_fault(distribution)?);
    let (ratio, rake) = (element.child("ruptAspectRatio")?.number()?, element.child("rake")?.number()?);
    let floating = hypocentres(element, Floating::new(scaling, ratio, rake).map_err(|error| element.problem(error))?)?;
    let geometry = element.child(own[0])?;
    let surface = match (element.name(), own[0]) {
        ("kiteFaultSource", SIMPLE) => reader.surfaces.kite_of_simple(geometry)?,
        (_, kind) => reader.surfaces.one(geometry, kind)?,
    };
    slipping(element, Source::fault(id, surface, magnitudes, floating), slip)
}

pub(super) fn characteristic(element: Element<'_>, id: &str, reader: &mut Reader) -> Result<Source, Refusal> {
    let (magnitudes, slip) = reader.magnitudes.of_fault(source::distribution(element, &["surface", "rake"])?)?;
    let parts = element.child("surface")?;
    parts.only_children(&surface::KINDS)?;
    let ((surface, _), rake) = (reader.surfaces.alike(parts, &surface::KINDS)?, element.child("rake")?.number()?);
    if reader.role == Role::Certain {
        if magnitudes.min() < magnitudes.max() {
            let feature =
                "in a cluster, a fault with several magnitudes, which OpenQuake would make occur all at once,";
            return Err(Refusal::unsupported(element, feature));
        }
        let rupture = ListedRupture::new(surface, magnitudes.max(), rake, &CERTAIN);
        let source = rupture.and_then(|rupture| Source::listed(id, reader.occurrence.years.unwrap_or(1.0), [rupture]));
        return Ok(source.map_err(|error| element.problem(error))?);
    }
    slipping(element, Source::characteristic(id, surface, magnitudes, rake), slip)
}

fn slipping(
    element: Element<'_>,
    source: Result<Source, psha::Error>,
    slip: Option<Change>,
) -> Result<Source, Refusal> {
    let source = source.and_then(|source| slip.into_iter().try_fold(source, |source, slip| source.changed(slip)));
    Ok(source.map_err(|error| element.problem(error))?)
}

fn hypocentres(source: Element<'_>, floating: Floating) -> Result<Floating, Problem> {
    source.optional("slipList")?.map(check_slips).transpose()?;
    match (source.optional("hypoList")?, source.optional("hypoDepthDist")?) {
        (None, None) => Ok(floating),
        (Some(_), Some(list)) => Err(list.problem("<hypoList> and <hypoDepthDist> cannot both place the hypocentres")),
        (Some(list), None) => {
            list.only_children(&["hypo"])?;
            let place = |hypo: Element<'_>| {
                Ok(([hypo.number_at("alongStrike")?, hypo.number_at("downDip")?], hypo.number_at("weight")?))
            };
            let places = list.children().map(place).collect::<Result<Vec<_>, Problem>>()?;
            floating.with_hypocentres(places).map_err(|error| list.problem(error))
        }
        (None, Some(list)) => {
            list.only_children(&["hypoDepth"])?;
            let depth = |depth: Element<'_>| {
                depth.only_attributes(&["depth", "probability", "fixedDipFrac"])?;
                let share = depth.attribute("fixedDipFrac").map(|_| depth.number_at("fixedDipFrac")).transpose()?;
                Ok((depth.number_at("depth")?, share, depth.number_at("probability")?))
            };
            let depths = list.children().map(depth).collect::<Result<Vec<_>, Problem>>()?;
            floating.with_hypocentre_depths(depths).map_err(|error| list.problem(error))
        }
    }
}

/// Directions of slip change no distance, so they change nothing as long as they share out the whole rate.
fn check_slips(list: Element<'_>) -> Result<(), Problem> {
    list.only_children(&["slip"])?;
    let sum: f64 = list.children().map(|slip| slip.number().and(slip.number_at("weight"))).sum::<Result<_, _>>()?;
    if (sum - 1.0).abs() <= 1e-6 {
        Ok(())
    } else {
        Err(list.problem(format!("the weights of the directions of slip sum to {}, not 1", sum as f32)))
    }
}
