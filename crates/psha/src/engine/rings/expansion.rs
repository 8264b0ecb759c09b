//! What the ring path keeps for a job: each region's basis and stencils, and each zone's harmonics and strikes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use distdist::earth::RADIUS_KM;

use super::basis::Basis;

use super::moments::{Green, Moments, edge_arcs};
use super::stencil::Stencil;
use crate::engine::classes::Recipe;
use crate::engine::outline::{Outline, View};
use crate::engine::plan::{Body, Emitter, Plan, PlannedRegion};
use crate::engine::sampler::Spot;
use crate::engine::scatter::Scatter;
use crate::engine::sphere::{Latitude, angle};

/// Beyond this, stencils are worked out each time they are used.
const STENCIL_BYTES: usize = 96 << 20;
/// Single precision allows no tighter tolerance.
const LEAST_TOLERANCE: f64 = 5e-5;
/// At the default tolerance. Round a thinner zone, the boundary integrals of harmonics nearly cancel.
const LEAST_WIDTH_KM: f64 = 2.0;
/// Truncation nearer the median makes kernels too steep for polynomials.
const LEAST_TRUNCATION: f64 = 1.0;

#[derive(Debug)]
pub(in crate::engine) struct Expansion {
    regions: Vec<Option<Region>>,
    /// By emitter.
    zones: Vec<Option<Zone>>,
    stencil_bytes: AtomicUsize,
    pub(super) refined: bool,
    /// The greatest angle to finite ruptures that is served on the equator.
    farthest: f64,
}

#[derive(Debug)]
struct Region {
    basis: Basis,
    arcs: Vec<[f64; 2]>,
    /// By class, panel and whether they are for tables.
    stencils: Vec<OnceLock<Box<[OnceLock<Stencil>]>>>,
}

#[derive(Debug)]
pub(super) struct Zone {
    outline: Arc<Outline>,
    /// The reach of finite ruptures, as an angle, or zero for round ones.
    reach: f64,
    width_km: f64,
    pub(super) spectrum: Arc<Spectrum>,
}

/// The harmonics that a recipe's ruptures have.
#[derive(Debug)]
pub(super) struct Spectrum {
    /// The most of any of its classes, on each panel within reach.
    pub(super) harmonics: Vec<usize>,
    /// By mechanism and harmonic.
    pub(super) spins: Vec<Vec<Spin>>,
}

/// The sum over strikes of weight times e^(-ik × the azimuth down dip).
pub(super) type Spin = [f32; 2];

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(super) struct Survey {
    view: View,
    green: Green,
}

impl Expansion {
    /// An expansion that serves no zone.
    pub(in crate::engine) fn none(plan: &Plan) -> Self {
        Self {
            regions: Vec::new(),
            zones: plan.emitters.iter().map(|_| None).collect(),
            stencil_bytes: 0.into(),
            refined: false,
            farthest: 0.0,
        }
    }

    pub(in crate::engine) fn new(plan: &Plan, scatter: Scatter, tolerance: f64, thorough: bool) -> Self {
        let mut expansion = Self { farthest: 0.3 * (tolerance / 1e-3).min(1.0).powf(0.2), ..Self::none(plan) };
        if tolerance < LEAST_TOLERANCE || scatter.bound() < LEAST_TRUNCATION {
            return expansion;
        }
        // Errors fall about as the cube of the fineness, and grow as truncation sharpens the kernel's corners.
        let fineness = (1e-3 / tolerance).cbrt().max(0.6) * (3.0 / scatter.bound()).max(1.0).powf(0.7);
        let fineness = if thorough { 1.8 * fineness } else { fineness };
        let outline = |emitter: &Emitter| match &emitter.body {
            Body::Zone(_, outline) if emitter.recipe.round => Some(Arc::clone(outline)),
            Body::Zone(_, outline) if outline.width_km() * tolerance > LEAST_WIDTH_KM * 1e-3 => {
                Some(Arc::clone(outline))
            }
            _ => None,
        };
        for (index, region) in plan.regions.iter().enumerate() {
            let emitters = plan.emitters.iter().enumerate().filter(|(_, emitter)| emitter.region == index);
            let zones: Vec<_> =
                emitters.filter_map(|(i, emitter)| Some((i, &emitter.recipe, outline(emitter)?))).collect();
            let mut used = vec![false; region.classes.len()];
            zones.iter().flat_map(|(_, recipe, _)| recipe.classes()).for_each(|class| used[class] = true);
            let classes: Vec<_> =
                (0..used.len()).filter(|&class| used[class]).map(|class| &region.classes[class]).collect();
            if classes.is_empty() {
                expansion.regions.push(None);
                continue;
            }
            // Round ruptures have one harmonic, so more rings cost little.
            let basis =
                Basis::new(&classes, fineness * if classes.iter().all(|class| class.round) { 2.5 } else { 1.0 });
            let zones = zones
                .into_iter()
                .map(|(i, recipe, outline)| (i, outline, if recipe.round { 0.0 } else { recipe.reach_km / RADIUS_KM }));
            expansion.add_region(plan, basis, zones);
        }
        expansion
    }

    /// The same zones and belts on a basis twice as fine.
    pub(in crate::engine) fn refined(&self, plan: &Plan) -> Self {
        let mut finer = Self { refined: true, ..Self::none(plan) };
        for (index, region) in self.regions.iter().enumerate() {
            let zones = self.zones.iter().enumerate().filter(|&(i, _)| plan.emitters[i].region == index);
            let zones =
                zones.filter_map(|(i, zone)| zone.as_ref().map(|zone| (i, Arc::clone(&zone.outline), zone.reach)));
            match region {
                Some(region) => finer.add_region(plan, region.basis.refined(), zones),
                None => finer.regions.push(None),
            }
        }
        finer
    }

    /// Adds the next region, with each of its served emitters' index, outline and reach.
    fn add_region(&mut self, plan: &Plan, basis: Basis, zones: impl Iterator<Item = (usize, Arc<Outline>, f64)>) {
        let region = &plan.regions[self.regions.len()];
        let (mut spectra, mut resolutions) = (HashMap::new(), HashMap::new());
        for (i, outline, reach) in zones {
            let recipe = &plan.emitters[i].recipe;
            let spectrum = spectra
                .entry(Arc::as_ptr(recipe))
                .or_insert_with(|| Arc::new(Spectrum::new(recipe, region, &basis, &mut resolutions)));
            self.zones[i] = Some(Zone { width_km: outline.width_km(), outline, reach, spectrum: Arc::clone(spectrum) });
        }
        let stencils = (0..region.classes.len()).map(|_| OnceLock::new()).collect();
        self.regions.push(Some(Region { arcs: edge_arcs(&basis), basis, stencils }));
    }

    /// The distances that a belt spans.
    pub(in crate::engine) fn belt_km(&self, region: usize, belt: usize) -> [f64; 2] {
        self.basis(region).span_km(self.basis(region).belts[belt].clone())
    }

    /// Whether the ring path can integrate this emitter about this site.
    pub(in crate::engine) fn serves(&self, emitter: usize, spot: &Spot<'_>) -> bool {
        self.zones[emitter].as_ref().is_some_and(|Zone { outline, reach, .. }| {
            // The series for converging meridians needs the distance, and that times tan(latitude), to be small.
            let Latitude { cos, sin } = spot.frame.latitude;
            let small = |distance: f64| distance * cos.max(sin.abs()) <= self.farthest * cos;
            small(*reach) || small(angle(spot.frame.up, outline.cap.centre) + outline.cap.radius)
        })
    }

    pub(super) fn find(&self, emitter: usize) -> Option<&Zone> {
        self.zones[emitter].as_ref()
    }

    /// An emitter that the expansion serves.
    pub(super) fn zone(&self, emitter: usize) -> &Zone {
        self.zones[emitter].as_ref().expect("the caller checked that the emitter is served")
    }

    fn region(&self, region: usize) -> &Region {
        self.regions[region].as_ref().expect("a region with a served zone has a basis")
    }

    pub(super) fn basis(&self, region: usize) -> &Basis {
        &self.region(region).basis
    }

    /// `None` if the panel lies beyond the class's cutoff.
    pub(super) fn stencil(
        &self,
        plan: &Plan,
        region: usize,
        (class, panel): (usize, usize),
        tabled: bool,
    ) -> Option<Cow<'_, Stencil>> {
        let (Region { basis, stencils, .. }, planned) = (self.region(region), &plan.regions[region]);
        let slot = &stencils[class].get_or_init(|| (0..2 * basis.panels()).map(|_| OnceLock::new()).collect())
            [2 * panel + usize::from(tabled)];
        if let Some(stencil) = slot.get() {
            return Some(Cow::Borrowed(stencil));
        }
        let class = &planned.classes[class];
        let stencil = Stencil::new(basis, class, panel, basis.resolution(class, panel, tabled)?, planned.needs);
        if self.stencil_bytes.load(Ordering::Relaxed) > STENCIL_BYTES {
            return Some(Cow::Owned(stencil));
        }
        self.stencil_bytes.fetch_add(stencil.bytes(), Ordering::Relaxed);
        Some(Cow::Borrowed(slot.get_or_init(|| stencil)))
    }

    /// The moments of a served emitter's zone about a site.
    pub(super) fn moments(
        &self,
        plan: &Plan,
        emitter: usize,
        spot: &Spot<'_>,
        survey: &mut Survey,
        moments: &mut Moments,
    ) {
        let (Zone { outline, spectrum, .. }, Region { basis, arcs, .. }) =
            (self.zone(emitter), self.region(plan.emitters[emitter].region));
        let reach_km = basis.edges_km[spectrum.harmonics.len()];
        outline.view(spot.site.position(), &spot.frame, reach_km, &mut survey.view);
        survey.green.integrate((basis, arcs, &spectrum.harmonics), &survey.view, spot.frame.latitude, moments);
    }
}

impl Zone {
    /// About its least width.
    pub(super) fn width_km(&self) -> f64 {
        self.width_km
    }

    pub(super) fn area_km2(&self) -> f64 {
        self.outline.area_km2
    }
}

impl Spectrum {
    /// `known` holds the harmonics of the classes met so far.
    fn new(recipe: &Recipe, region: &PlannedRegion, basis: &Basis, known: &mut HashMap<usize, Vec<usize>>) -> Self {
        let panels = basis.edges_km.partition_point(|&edge| edge < recipe.reach_km).min(basis.panels());
        let mut harmonics = vec![1; panels];
        for class in recipe.classes() {
            let resolutions =
                (0..basis.panels()).map_while(|panel| basis.resolution(&region.classes[class], panel, false));
            let counts = known.entry(class).or_insert_with(|| resolutions.map(|r| r.harmonics).collect());
            harmonics.iter_mut().zip(counts).for_each(|(most, count)| *most = (*count).max(*most));
        }
        let most = harmonics.iter().copied().max().unwrap_or(1);
        Self { harmonics, spins: recipe.mechanisms.iter().map(|m| spins(&m.strikes, most)).collect() }
    }
}

fn spins(strikes: &[([f64; 2], f64)], count: usize) -> Vec<Spin> {
    let mut sums = vec![[0.0; 2]; count];
    for &([cos, sin], weight) in strikes {
        // Down dip is a quarter turn past the strike.
        let (step, mut power) = ([-sin, -cos], [weight, 0.0]);
        for sum in &mut sums {
            *sum = [sum[0] + power[0], sum[1] + power[1]];
            power = [power[0] * step[0] - power[1] * step[1], power[0] * step[1] + power[1] * step[0]];
        }
    }
    sums.into_iter().map(|sum: [f64; 2]| sum.map(|x| x as f32)).collect()
}
