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
use crate::fault::sight::{Patches, Sight, TOGETHER};
use crate::fault::{FaultSurface, Floating};
use crate::gmm::{Input, Rupture};
use crate::numeric::lobatto::{self, Span};
use crate::numeric::sphere::Cap;

/// Keeps a cell's outer nodes on its own side of a jump at its edge, as a share of its length.
const INSET: f64 = 1e-4;
/// The positions of no more magnitudes are kept.
const MOST_KEPT: usize = 512;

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
        let range_km = [sight.nearest_km()[0], sight.farthest_km];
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

impl View for FaultView<'_> {
    fn cells(&mut self, Oriented { kind, .. }: Oriented<'_>) -> Vec<Cell> {
        let (sheet, floating, is_in_reach) =
            (self.sight.sheet, &self.fault.floating, self.range_km[0] < kind.cutoff_km);
        self.positions = is_in_reach.then(|| self.fault.positions(sheet, kind.rupture.magnitude())).flatten();
        let Some(positions) = &self.positions else { return Vec::new() };
        let wanted = Wanted { rx: self.scope.reads(&[Input::Rx]), nearest: self.range_km[1] >= kind.cutoff_km };
        let ([mut along, mut down], mut cells) = (cells::spans(&self.sight, positions, wanted), Vec::new());
        if wanted.nearest && positions.floats[0] {
            let cut = |span: Span| span.cut(&cells::passing_distance(&self.sight, positions, span, kind.cutoff_km));
            along = along.into_iter().flat_map(cut).collect();
        }
        if self.scope.reads_hypocentre() && positions.floats[1] {
            let mut cuts: Vec<f64> = floating.levels(sheet).flat_map(|v| positions.sinking(sheet, [0.5, v])).collect();
            cuts.sort_by(f64::total_cmp);
            down = down.into_iter().flat_map(|span| span.cut(&cuts)).collect();
        }
        let dimensions = positions.floats.iter().filter(|&&floats| floats).count();
        for part in 0..if self.scope.reads_hypocentre() { floating.hypocentre_count() } else { 1 } {
            for (&Span(p), &Span(q)) in along.iter().flat_map(|p| down.iter().map(move |q| (p, q))) {
                let bounds = if positions.floats[0] { [p, q] } else { [q, p] };
                cells.push(Cell { part, dimensions, bounds, bin_km: ANY_DISTANCE });
            }
        }
        cells
    }

    fn nodes(&mut self, Oriented { kind, .. }: Oriented<'_>, cell: &Cell, nodes: &mut Nodes) {
        let (Some(positions), sight, sheet) = (&self.positions, &self.sight, self.sight.sheet) else { return };
        let [reads_hypocentre, reads_ry0] = [self.scope.reads_hypocentre(), self.scope.reads(&[Input::Ry0])];
        let reads_attitude = reads_ry0 || self.scope.reads(&[Input::Dip, Input::Width]);
        let wanted = [self.scope.reads(&[Input::Rjb]), self.scope.reads(&[Input::Rx, Input::Ztor, Input::Dip])];
        let plain = Rupture::new(kind.rupture.magnitude()).with_rake_deg(self.fault.floating.rake_deg);
        let [outer, inner] = cell.bounds.map(|[from, to]| {
            lobatto::rule().map(|node| {
                (from + (to - from) * node.at.clamp(INSET, 1.0 - INSET), (to - from) * node.weight, node.checks)
            })
        });
        // A line of nodes is measured together. It runs down dip, or else the one way in which the rupture floats.
        let fixed = [(0.5, 1.0, [0.0; 2])];
        let (lines, line) = [(&fixed[..], &fixed[..]), (&fixed, &outer), (&outer, &inner)][cell.dimensions];
        let (runs_down, mut nearest_km) = (positions.floats[1], f64::INFINITY);
        for &(across, line_weight, line_checks) in lines {
            let (mut patches, mut weights, mut room) = (Patches::default(), [0.0; TOGETHER], positions.room_at(across));
            let mut own_patches = [Patch::WHOLE; TOGETHER];
            for (i, weight) in weights.iter_mut().enumerate() {
                let (along, own, _) = line[i.min(line.len() - 1)];
                let [p, q] = if runs_down { [across, along] } else { [along, across] };
                room = if runs_down { room } else { positions.room_at(p) };
                own_patches[i] = positions.patch(sheet, room, [p, q]);
                patches.set(i, own_patches[i]);
                *weight = line_weight * own * positions.density(sheet, room, q);
            }
            let (measured, mut attitude) = (sight.measure(&patches, wanted), None);
            for (i, &(_, _, checks)) in line.iter().enumerate() {
                let (patch, mut rupture) = (own_patches[i], plain.with_ztor_km(measured.ztor_km[i]));
                let mut distances = [measured.rrup_km[i], measured.rjb_km[i], measured.rx_km[i], 0.0, 0.0, 0.0];
                nearest_km = if distances[0] < nearest_km { distances[0] } else { nearest_km };
                let mut weight = if distances[0] < kind.cutoff_km { weights[i] } else { 0.0 };
                // On a simple fault it changes down dip only with the depth.
                if reads_attitude && (i == 0 || !runs_down || !matches!(sheet.form, Form::Simple(_))) {
                    attitude = Some((positions::attitude(sheet, patch), measured.ztor_km[i]));
                }
                if let Some(attitude) = attitude.map(|(own, top_km)| own.deeper(measured.ztor_km[i] - top_km)) {
                    rupture = rupture.with_dip_deg(attitude.dip_deg).with_width_km(attitude.width_km);
                    distances[3] = if reads_ry0 { sight.ry0_km(patch, attitude.strike) } else { 0.0 };
                }
                if reads_hypocentre {
                    let (place, share) = self.fault.floating.hypocentre(sheet, patch, cell.part);
                    let depth_km;
                    (depth_km, [distances[4], distances[5]]) = sight.hypocentre_km(place);
                    (rupture, weight) = (rupture.with_hypocentre_depth_km(depth_km), weight * share);
                }
                let [[a, b], [c, d]] = if cell.dimensions == 2 { [line_checks, checks] } else { [checks, [0.0; 2]] };
                nodes.push_rupture(rupture, distances, [weight, a * weight, b * weight, c * weight, d * weight]);
            }
        }
        // With none within the maximum distance, there is nothing to predict.
        if nearest_km >= kind.cutoff_km {
            nodes.clear();
        }
    }
}
