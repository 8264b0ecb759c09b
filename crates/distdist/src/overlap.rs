//! A quick search for overlap among a union's parts. It only reports points that are surely in two of them.

use std::sync::Arc;

use glam::DVec3;

use crate::space::Bounds;
use crate::{Coordinates, Shape, seeded_rng};

/// About how many times a point is tested against a part.
const BUDGET: usize = 4_000_000;
/// The most random points, and the most vertices, tried from one part.
const MAX_PROBES: usize = 256;

pub(crate) fn find(parts: &[Arc<dyn Shape>]) -> Option<[usize; 2]> {
    let count = parts.len();
    let reach = (BUDGET / count).max(1);
    let probes = (BUDGET / count / count).clamp(1, MAX_PROBES);
    let middles: Vec<_> = parts.iter().map(|part| middle(part.as_ref())).collect();
    let dimensions: Vec<_> = parts.iter().map(|part| part.dimension()).collect();
    let mut rng = seeded_rng(0);
    for (i, part) in parts.iter().enumerate() {
        let samples: Vec<_> = (0..probes).map(|_| part.sample(&mut rng)).collect();
        let outline = part.outline().concat();
        let vertices: Vec<_> = outline.iter().step_by(outline.len().div_ceil(probes).max(1)).collect();
        let level = part.level();
        for j in
            (i.saturating_sub(reach)..count.min(i + reach + 1)).filter(|&j| j != i && dimensions[j] == dimensions[i])
        {
            let other = parts[j].as_ref();
            let holds = |&point: &[f64; 3]| other.distance_at_least(point) < 1e-6 && other.surely_contains(point);
            // One surface can stand on another, so a boundary point proves overlap only where the two fill one space.
            let same_space = dimensions[i] == 3 || (dimensions[i] == 2 && level.is_some() && level == other.level());
            let between = || between(part.as_ref(), middles[i]?, other, middles[j]?);
            if samples.iter().any(holds)
                || (same_space && vertices.iter().copied().any(holds))
                || (same_space && between().is_some_and(|point| part.surely_contains(point) && holds(&point)))
            {
                return Some([i.min(j), i.max(j)]);
            }
        }
    }
    None
}

fn middle(shape: &dyn Shape) -> Option<DVec3> {
    let outline = if shape.coordinates() == Coordinates::Cartesian { shape.outline().concat() } else { Vec::new() };
    (!outline.is_empty()).then(|| Bounds::of(outline.into_iter().map(DVec3::from)).center())
}

/// The point midway between where the line joining two middles enters each shape, if they are round.
fn between(first: &dyn Shape, from: DVec3, second: &dyn Shape, to: DVec3) -> Option<[f64; 3]> {
    let length = from.distance(to);
    let (enters, leaves) = (second.distance_at_least(from.into()), length - first.distance_at_least(to.into()));
    (enters < leaves).then(|| (from + (to - from) * (enters.midpoint(leaves) / length)).into())
}
