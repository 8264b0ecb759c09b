//! What one branch of a source-model logic tree does to its sources.

use psha::Change;

use super::refusal::Refusal;
use super::surface::{self, COMPLEX, PLANE, SIMPLE};
use super::tree::Branch;
use crate::Problem;

/// Each `uncertaintyType`, and the kind of source that it is limited to.
pub(super) const KINDS: [(&str, Option<&str>); 9] = [
    ("abGRAbsolute", None),
    ("maxMagGRAbsolute", None),
    ("bGRRelative", None),
    ("maxMagGRRelative", None),
    ("simpleFaultDipAbsolute", Some("simpleFaultSource")),
    ("simpleFaultDipRelative", Some("simpleFaultSource")),
    ("simpleFaultGeometryAbsolute", Some("simpleFaultSource")),
    ("complexFaultGeometryAbsolute", Some("complexFaultSource")),
    ("characteristicFaultGeometryAbsolute", Some("characteristicFaultSource")),
];

pub(super) fn read(kind: &str, branch: &Branch<'_>, surfaces: &mut surface::Reader) -> Result<psha::Branch, Problem> {
    let value = branch.value;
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
            value.only_children(&["surface"])?;
            let (parts, kinds) = (value.child("surface")?, [SIMPLE, COMPLEX, PLANE]);
            parts.only_children(&kinds)?;
            surfaces.joined(parts, &kinds).map(|(surface, _)| surface)
        }
        _ => return Ok(psha::Branch::new(branch.id, change(kind, &value.numbers(1_000)?)?, branch.weight)),
    };
    Ok(psha::Branch::of_surface(branch.id, surface.map_err(Refusal::into_problem)?, branch.weight))
}

fn change(kind: &str, numbers: &[f64]) -> Result<Change, Problem> {
    match (kind, numbers) {
        ("abGRAbsolute", &[a, b]) => Ok(Change::SetAB { a, b }),
        ("abGRAbsolute", _) => Err(Problem::new("abGRAbsolute takes two numbers: a and b")),
        ("maxMagGRAbsolute", &[max]) => Ok(Change::SetMax(max)),
        ("bGRRelative", &[by]) => Ok(Change::ShiftB(by)),
        ("maxMagGRRelative", &[by]) => Ok(Change::ShiftMax(by)),
        ("simpleFaultDipAbsolute", &[dip_deg]) => Ok(Change::SetDip(dip_deg)),
        ("simpleFaultDipRelative", &[by]) => Ok(Change::ShiftDip(by)),
        _ => Err(Problem::new(format!("{kind} takes one number"))),
    }
}
