//! A fault on which ruptures float. A cell's coordinates are those of the rupture's positions that can vary.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::geometry::{Cell, Geometry, Oriented, Scope, View};
use crate::engine::ruptures::cutoff::ANY_DISTANCE;
use crate::engine::ruptures::kinds::Space;
use crate::engine::ruptures::nodes::Nodes;
use crate::error::Error;
use crate::fault::cells::{self, Wanted};
use crate::fault::positions::{self, Positions};
use crate::fault::sheet::{Form, Patch, Sheet};
use crate::fault::sight::Sight;
use crate::fault::{FaultSurface, Floating};
use crate::gmm::{Input, Rupture};
use crate::numeric::lobatto::{self, Node, Span};
use crate::numeric::sphere::Cap;

/// Keeps a cell's outer nodes on its own side of a jump at its edge, as a share of its length.
const INSET: f64 = 1e-4;
/// The positions of no more magnitudes are kept.
const MOST_KEPT: usize = 512;
/// Stands for a way in which the rupture does not float.
const FIXED: [Node; 1] = [Node { at: 0.5, weight: 1.0, checks: [0.0; 2], continuous: false }];

#[derive(Debug)]
pub(super) struct FloatingFault {
    surface: FaultSurface,
    floating: Floating,
    /// By magnitude, on a fault where they take long to work out.
    kept: Mutex<HashMap<u64, Option<Arc<Positions>>>>,
}

impl FloatingFault {
    pub(super) fn new(surface: &FaultSurface, floating: &Floating) -> Self {
        Self { surface: surface.clone(), floating: floating.clone(), kept: Mutex::default() }
    }

    fn positions(&self, sheet: &Sheet, magnitude: f64) -> Option<Arc<Positions>> {
        let work_out = || self.floating.positions(sheet, magnitude).map(Arc::new);
        if matches!(sheet.form, Form::Simple(_)) {
            return work_out();
        }
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() >= MOST_KEPT {
            kept.clear();
        }
        kept.entry(magnitude.to_bits()).or_insert_with(work_out).clone()
    }
}

impl Geometry for FloatingFault {
    fn space(&self) -> Space {
        Space::Straight
    }

    fn cap(&self) -> Option<Cap> {
        Some(self.surface.cap())
    }

    fn node_count(&self, _: bool) -> usize {
        400
    }

    fn view<'a>(&'a self, scope: Scope<'a>) -> Result<Box<dyn View + 'a>, Error> {
        let sheet =
            self.surface.sheet().ok_or(Error::Invalid { cause: "no rupture can float on its surface".into() })?;
        let sight = Sight::new(sheet, &scope.site.axes);
        let range_km = [sight.nearest_km()[0], sight.farthest_km()];
        Ok(Box::new(FaultView { fault: self, scope, sight, range_km, positions: None }))
    }
}

struct FaultView<'a> {
    fault: &'a FloatingFault,
    scope: Scope<'a>,
    sight: Sight<'a>,
    /// To the nearest and the farthest point of the fault.
    range_km: [f64; 2],
    /// Those of the last rupture.
    positions: Option<Arc<Positions>>,
}

impl FaultView<'_> {
    fn reads_hypocentre(&self) -> bool {
        self.scope.reads(&[Input::Rhypo, Input::Repi, Input::HypocentreDepth])
    }
}

impl View for FaultView<'_> {
    fn cells(&mut self, Oriented { kind, .. }: Oriented<'_>) -> Vec<Cell> {
        let (sheet, floating, is_in_reach) =
            (self.sight.sheet, &self.fault.floating, self.range_km[0] < kind.cutoff_km);
        self.positions = is_in_reach.then(|| self.fault.positions(sheet, kind.rupture.magnitude())).flatten();
        let Some(positions) = &self.positions else { return Vec::new() };
        let wanted = Wanted { rx: self.scope.reads(&[Input::Rx]), nearest: self.range_km[1] >= kind.cutoff_km };
        let ([along, mut down], mut cells) = (cells::spans(&self.sight, positions, wanted), Vec::new());
        if self.reads_hypocentre() && positions.floats[1] {
            let mut cuts: Vec<f64> = floating.levels(sheet).flat_map(|v| positions.sinking(sheet, [0.5, v])).collect();
            cuts.sort_by(f64::total_cmp);
            down = down.into_iter().flat_map(|span| span.cut(&cuts)).collect();
        }
        let dimensions = positions.floats.iter().filter(|&&floats| floats).count();
        for part in 0..if self.reads_hypocentre() { floating.hypocentre_count() } else { 1 } {
            for (&Span(p), &Span(q)) in along.iter().flat_map(|p| down.iter().map(move |q| (p, q))) {
                let bounds = if positions.floats[0] { [p, q] } else { [q, p] };
                cells.push(Cell { part, dimensions, bounds, bin_km: ANY_DISTANCE });
            }
        }
        cells
    }

    fn nodes(&mut self, Oriented { kind, .. }: Oriented<'_>, cell: &Cell, nodes: &mut Nodes) {
        let (Some(positions), sight, sheet) = (&self.positions, &self.sight, self.sight.sheet) else { return };
        let [reads_hypocentre, reads_ry0] = [self.reads_hypocentre(), self.scope.reads(&[Input::Ry0])];
        let reads_attitude = reads_ry0 || self.scope.reads(&[Input::Dip, Input::Width]);
        let bounds = if positions.floats[0] { cell.bounds } else { [cell.bounds[1], cell.bounds[0]] };
        let [along, down] = [0, 1].map(|way| {
            let ([from, to], floats) = (bounds[way], positions.floats[way]);
            let (rule, size): (&[Node], _) = if floats { (lobatto::rule(), to - from) } else { (&FIXED, 1.0) };
            rule.iter().map(move |node| {
                (from + (to - from) * node.at.clamp(INSET, 1.0 - INSET), size * node.weight, node.checks)
            })
        });
        let plain = Rupture::new(kind.rupture.magnitude()).with_rake_deg(self.fault.floating.rake_deg);
        for (p, p_weight, p_checks) in along {
            let room = positions.room_at(p);
            let attitude = |patch: Patch| reads_attitude.then(|| positions::attitude(sheet, patch));
            // On a simple fault it is the same all the way down.
            let shared =
                matches!(sheet.form, Form::Simple(_)).then(|| attitude(positions.patch(sheet, room, [p, 0.5])));
            for (q, q_weight, q_checks) in down.clone() {
                let patch = positions.patch(sheet, room, [p, q]);
                let (measured, mut weight) =
                    (sight.measure(patch), p_weight * q_weight * positions.density(sheet, room, q));
                let (mut rupture, mut ry0) = (plain.with_ztor_km(measured.ztor_km), 0.0);
                if let Some(attitude) = shared.unwrap_or_else(|| attitude(patch)) {
                    rupture = rupture.with_dip_deg(attitude.dip_deg).with_width_km(attitude.width_km);
                    ry0 = if reads_ry0 { sight.ry0_km(&measured, attitude.strike) } else { 0.0 };
                }
                let [mut rhypo, mut repi] = [0.0; 2];
                if reads_hypocentre {
                    let (place, share) = self.fault.floating.hypocentre(sheet, patch, cell.part);
                    let depth_km;
                    (depth_km, [rhypo, repi]) = sight.hypocentre_km(place);
                    (rupture, weight) = (rupture.with_hypocentre_depth_km(depth_km), weight * share);
                }
                let weight = if measured.rrup_km < kind.cutoff_km { weight } else { 0.0 };
                let [[a, b], [c, d]] = if positions.floats[0] { [p_checks, q_checks] } else { [q_checks, p_checks] };
                let distances = [measured.rrup_km, measured.rjb_km, measured.rx_km, ry0, rhypo, repi];
                nodes.push_rupture(rupture, distances, [1.0, a, b, c, d].map(|factor| factor * weight));
            }
        }
    }
}
