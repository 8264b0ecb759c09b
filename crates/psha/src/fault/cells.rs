//! Cuts a rupture's positions into cells in each of which the distances from one site are smooth.

use super::positions::Positions;
use super::sight::{Patches, Sight, TOGETHER};
use crate::numeric::lobatto::Span;

/// Ground motion changes much over no less than the distance to the rupture plus this.
const FINEST_KM: f64 = 3.0;
/// A cell next to the site spans up to this many such lengths, and each one beyond it `GROWTH` times as many.
const FIRST_STEP: f64 = 2.0;
const GROWTH: f64 = 4.0;
/// Only so many of the nearest feet, and of the sharpest bends, get cuts. Others are left to refinement.
const MOST_FEET: usize = 4;
const MOST_BENDS: usize = 6;
/// Farther than this from a fault, the jumps of Rx at its bends hardly move ground motion.
const NEAR_KM: f64 = 20.0;

/// What calls for cuts, besides nearness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    /// Whether Rx is read, which changes its sign under the site and jumps at bends.
    pub(crate) rx: bool,
    /// Whether only the nearest ruptures may count at all, as at the maximum distance.
    pub(crate) nearest: bool,
}

/// The values of p within a span at which the highest and the lowest rupture pass a distance.
pub(crate) fn passing_distance(sight: &Sight<'_>, positions: &Positions, Span(span): Span, rrup_km: f64) -> Vec<f64> {
    let bracket = |p: [f64; 2], q: f64| {
        let (mut patches, step) = (Patches::default(), (p[1] - p[0]) / (TOGETHER - 1) as f64);
        for (i, p) in (0..TOGETHER).map(|i| p[0] + step * i as f64).enumerate() {
            patches.set(i, positions.patch(sight.sheet, positions.room_at(p), [p, q]));
        }
        let km = sight.measure(&patches, [false; 2]).rrup_km.map(|km| km - rrup_km);
        let i = (1..TOGETHER).find(|&i| (km[i - 1] < 0.0) != (km[i] < 0.0))?;
        Some(([i - 1, i].map(|i| p[0] + step * i as f64), km[i - 1] / (km[i - 1] - km[i])))
    };
    let crossing = |&q: &f64| {
        let ([from, to], share) = bracket(bracket(span, q)?.0, q)?;
        Some(from + share * (to - from))
    };
    let mut cuts: Vec<f64> = [0.0, 1.0][..1 + usize::from(positions.floats[1])].iter().filter_map(crossing).collect();
    cuts.sort_by(f64::total_cmp);
    cuts
}

/// The intervals of p and of q. A way in which the rupture does not float has one, of no length.
pub(crate) fn spans(sight: &Sight<'_>, positions: &Positions, wanted: Wanted) -> [Vec<Span>; 2] {
    let (sheet, nearest) = (sight.sheet, sight.feet[0]);
    let mut cuts: [Vec<f64>; 2] = [positions.steps().collect(), Vec::new()];
    for (rank, foot) in sight.feet.iter().take(MOST_FEET).enumerate() {
        let step_km = FIRST_STEP * (FINEST_KM + foot.square_km2.sqrt());
        for way in (0..2).filter(|&way| positions.floats[way]) {
            let mut step = step_km / positions.range_km[way];
            if step < 1.0 || (wanted.nearest && way == 0) {
                let passes =
                    if way == 0 { positions.passing(sheet, foot.at[0]) } else { positions.sinking(sheet, foot.at) };
                cuts[way].extend(passes);
                let [before, after] = passes.map(|cut| cut.clamp(0.0, 1.0));
                while rank == 0 && step < 0.7 {
                    let steps = [before - step, after + step].into_iter();
                    cuts[way].extend(steps.filter(|cut| (0.4 * step..1.0 - 0.4 * step).contains(cut)));
                    step *= GROWTH;
                }
            }
        }
    }
    if wanted.rx && positions.floats[1] {
        let below = sight.row_below_site(nearest.at[0]);
        cuts[1].extend(below.map(|v| positions.sinking(sheet, [nearest.at[0], v])[1]));
    }
    if wanted.rx && positions.floats[0] && nearest.square_km2 < NEAR_KM * NEAR_KM {
        cuts[0].extend(sheet.bends.iter().take(MOST_BENDS).flat_map(|&u| positions.passing(sheet, u)));
    }
    [0, 1].map(|way| {
        cuts[way].retain(|cut| cut.is_finite());
        cuts[way].sort_by(f64::total_cmp);
        if positions.floats[way] { Span([0.0, 1.0]).cut(&cuts[way]) } else { vec![Span([0.5; 2])] }
    })
}
