//! What one branch of a source-model logic tree does to its sources.

use psha::Change;

use super::refusal::Refusal;
use super::surface::{self, COMPLEX, PLANE, SIMPLE};
use super::tree::Branch;
use super::{magnitudes, source};
use crate::Problem;

type Make = fn(f64) -> Change;

/// The `uncertaintyType`s that take one number.
const OF_A_NUMBER: [(&str, Make); 16] = [
    ("maxMagGRAbsolute", Change::SetMax),
    ("maxMagGRRelative", Change::ShiftMax),
    ("maxMagGRRelativeNoMoBalance", Change::ShiftMaxKeepingA),
    ("recomputeMmax", Change::FitMax),
    ("bGRAbsolute", Change::SetB),
    ("bGRRelative", Change::ShiftB),
    ("bACAbsolute", Change::SetUpperB),
    ("bACRelative", Change::ShiftUpperB),
    ("simpleFaultDipAbsolute", Change::SetDip),
    ("simpleFaultDipRelative", Change::ShiftDip),
    ("setAspectRatioAbsolute", Change::SetAspectRatio),
    ("setAspectRatioRelative", Change::ShiftAspectRatio),
    ("setUpperSeismDepthAbsolute", Change::SetUpperDepth),
    ("setUpperSeismDepthRelative", Change::ShiftUpperDepth),
    ("setLowerSeismDepthAbsolute", Change::SetLowerDepth),
    ("setLowerSeismDepthRelative", Change::ShiftLowerDepth),
];
const OTHERS: &str = "abGRAbsolute abMaxMagAbsolute incrementalMFDAbsolute truncatedGRFromSlipAbsolute setMSRAbsolute \
    areaSourceGeometryAbsolute simpleFaultGeometryAbsolute complexFaultGeometryAbsolute \
    characteristicFaultGeometryAbsolute maxMagAndDeltaMagACRelative maxMagAndDeltaMagACRelativeNoMoBalance";
const UPPER_LAW: &str = "maxMagAndDeltaMagACRelative";
pub(super) const ZONE: &str = "areaSourceGeometryAbsolute";

pub(super) fn kinds() -> impl Iterator<Item = &'static str> {
    OF_A_NUMBER.into_iter().map(|kind| kind.0).chain(OTHERS.split_whitespace())
}

/// The kind of fault that an `uncertaintyType` is limited to, which its name begins with.
pub(super) fn fault_of(kind: &str) -> Option<&'static str> {
    let faults = ["simpleFaultSource", "complexFaultSource", "characteristicFaultSource"];
    faults.into_iter().find(|fault| kind.starts_with(fault.trim_end_matches("Source")))
}

pub(super) fn read(kind: &str, branch: &Branch<'_>, surfaces: &mut surface::Reader) -> Result<psha::Branch, Problem> {
    let &Branch { id, value, weight, .. } = branch;
    let only = |name| value.only_children(&[name]).and_then(|()| value.child(name));
    // The parts of one geometry may stand in the branch without their element.
    let mut one = |name| match value.optional(name)? {
        Some(geometry) => {
            value.only_children(&[name]).map_err(Refusal::from).and_then(|()| surfaces.one(geometry, name))
        }
        None => surfaces.one(value, name),
    };
    let surface = match kind {
        "simpleFaultGeometryAbsolute" => one(SIMPLE),
        "complexFaultGeometryAbsolute" => one(COMPLEX),
        "characteristicFaultGeometryAbsolute" => {
            let (parts, kinds) = (only("surface")?, [SIMPLE, COMPLEX, PLANE]);
            parts.only_children(&kinds)?;
            surfaces.joined(parts, &kinds).map(|(surface, _)| surface)
        }
        ZONE => {
            let polygon = source::zone(only("areaGeometry")?.child("Polygon")?).map_err(Refusal::into_problem)?;
            return Ok(psha::Branch::of_zone(id, polygon, weight));
        }
        "incrementalMFDAbsolute" => {
            let mut reader = magnitudes::Reader { bin_width: Ok(1.0), bins: 0 };
            let magnitudes = reader.single(only("incrementalMFD")?).map_err(Refusal::into_problem)?;
            return Ok(psha::Branch::of_magnitudes(id, magnitudes, weight));
        }
        "truncatedGRFromSlipAbsolute" => {
            let activity = only("faultActivityData")?;
            // OpenQuake does not read the last.
            activity.only_attributes(&["slipRate", "rigidity", "constant_term", "recompute_mmax"])?;
            if activity.attribute("recompute_mmax").is_some_and(|value| !value.is_empty()) {
                return Err(activity.problem("recompute_mmax is not supported: use a set of the type recomputeMmax"));
            }
            return Ok(psha::Branch::new(id, magnitudes::slip(activity)?, weight));
        }
        "setMSRAbsolute" => {
            return Ok(psha::Branch::new(id, Change::SetScaling(value.text()?.parse().map_err(Problem::new)?), weight));
        }
        _ => return Ok(psha::Branch::new(id, change(kind, &value.numbers(1_000)?)?, weight)),
    };
    Ok(psha::Branch::of_surface(id, surface.map_err(Refusal::into_problem)?, weight))
}

fn change(kind: &str, numbers: &[f64]) -> Result<Change, Problem> {
    match (kind, numbers) {
        ("abGRAbsolute", &[a, b]) => Ok(Change::SetAB { a, b }),
        ("abGRAbsolute", _) => Err(Problem::new("abGRAbsolute takes two numbers: a and b")),
        ("abMaxMagAbsolute", &[a, b, max]) => Ok(Change::SetABMax { a, b, max }),
        ("abMaxMagAbsolute", _) => Err(Problem::new("abMaxMagAbsolute takes three numbers: a, b and Mmax")),
        (_, &[max, span]) if kind.starts_with(UPPER_LAW) => {
            Ok(Change::ShiftUpperLaw { max, span, keeps_moment: kind == UPPER_LAW })
        }
        _ if kind.starts_with(UPPER_LAW) => Err(Problem::new(format!("{kind} takes two numbers"))),
        _ => match (OF_A_NUMBER.iter().find(|known| known.0 == kind), numbers) {
            (Some((_, change)), &[number]) => Ok(change(number)),
            _ => Err(Problem::new(format!("{kind} takes one number"))),
        },
    }
}
