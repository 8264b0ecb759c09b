//! What the ring path keeps for a job: each region's basis and stencils, and each zone's harmonics and strikes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use distdist::earth::RADIUS_KM;

use super::basis::Basis;

use super::moments::{BoundaryIntegrals, Moments, edge_arcs};
use super::stencil::Stencil;
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::exceedance::truncated_normal::TruncatedNormal;
use crate::engine::plan::{Body, Plan, PlannedRegion, PlannedSource};
use crate::engine::ruptures::kinds::RuptureSet;
use crate::engine::sources::outline::{Outline, View};
use crate::numeric::sphere::{Latitude, angle};

/// Beyond this, stencils are worked out each time they are used.
const STENCIL_BYTES: usize = 96 << 20;
/// Single precision allows no tighter tolerance.
const LEAST_TOLERANCE: f64 = 5e-5;
/// At the default tolerance. Round a thinner zone, the boundary integrals of harmonics nearly cancel.
const LEAST_WIDTH_KM: f64 = 2.0;
/// Truncation nearer the median makes kernels too steep for polynomials.
const LEAST_TRUNCATION: f64 = 1.0;

#[derive(Debug)]
pub(crate) struct Expansion {
    regions: Vec<Option<Region>>,
    /// By source.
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
    /// By kind, panel and whether they are for tables.
    stencils: Vec<OnceLock<Box<[OnceLock<Stencil>]>>>,
}

#[derive(Debug)]
pub(super) struct Zone {
    outline: Arc<Outline>,
    /// The reach of finite ruptures, as an angle, or zero for isotropic ones.
    reach: f64,
    width_km: f64,
    pub(super) spectrum: Arc<Spectrum>,
}

/// The harmonics that a rupture set's ruptures have.
#[derive(Debug)]
pub(super) struct Spectrum {
    /// The most of any of its kinds, on each panel within reach.
    pub(super) harmonics: Vec<usize>,
    /// By mechanism and harmonic.
    pub(super) phases: Vec<Vec<Phase>>,
}

/// The sum over strikes of weight times e^(-ik × the azimuth down dip).
pub(super) type Phase = [f32; 2];

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(super) struct MomentBuffers {
    view: View,
    integrals: BoundaryIntegrals,
}

impl Expansion {
    /// An expansion that serves no zone.
    pub(crate) fn none(plan: &Plan) -> Self {
        Self {
            regions: Vec::new(),
            zones: plan.sources.iter().map(|_| None).collect(),
            stencil_bytes: 0.into(),
            refined: false,
            farthest: 0.0,
        }
    }

    pub(crate) fn new(plan: &Plan, normal: TruncatedNormal, tolerance: f64, thorough: bool) -> Self {
        let mut expansion = Self { farthest: 0.3 * (tolerance / 1e-3).min(1.0).powf(0.2), ..Self::none(plan) };
        if tolerance < LEAST_TOLERANCE || normal.bound() < LEAST_TRUNCATION {
            return expansion;
        }
        // Errors fall about as the cube of the fineness, and grow as truncation sharpens the kernel's corners.
        let fineness = (1e-3 / tolerance).cbrt().max(0.6) * (3.0 / normal.bound()).max(1.0).powf(0.7);
        let fineness = if thorough { 1.8 * fineness } else { fineness };
        let outline = |source: &PlannedSource| match &source.body {
            Body::Zone(_, outline) if source.ruptures.isotropic => Some(Arc::clone(outline)),
            Body::Zone(_, outline) if outline.width_km() * tolerance > LEAST_WIDTH_KM * 1e-3 => {
                Some(Arc::clone(outline))
            }
            _ => None,
        };
        for (index, region) in plan.regions.iter().enumerate() {
            let sources = plan.sources.iter().enumerate().filter(|(_, source)| source.region == index);
            let zones: Vec<_> =
                sources.filter_map(|(i, source)| Some((i, &source.ruptures, outline(source)?))).collect();
            let mut used = vec![false; region.kinds.len()];
            zones.iter().flat_map(|(_, ruptures, _)| ruptures.kinds()).for_each(|kind| used[kind] = true);
            let kinds: Vec<_> = (0..used.len()).filter(|&kind| used[kind]).map(|kind| &region.kinds[kind]).collect();
            if kinds.is_empty() {
                expansion.regions.push(None);
                continue;
            }
            // Isotropic ruptures have one harmonic, so more rings cost little.
            let basis = Basis::new(&kinds, fineness * if kinds.iter().all(|kind| kind.isotropic) { 2.5 } else { 1.0 });
            let zones = zones.into_iter().map(|(i, ruptures, outline)| {
                (i, outline, if ruptures.isotropic { 0.0 } else { ruptures.reach_km / RADIUS_KM })
            });
            expansion.add_region(plan, basis, zones);
        }
        expansion
    }

    /// The same zones and panel groups on a basis twice as fine.
    pub(crate) fn refined(&self, plan: &Plan) -> Self {
        let mut finer = Self { refined: true, ..Self::none(plan) };
        for (index, region) in self.regions.iter().enumerate() {
            let zones = self.zones.iter().enumerate().filter(|&(i, _)| plan.sources[i].region == index);
            let zones =
                zones.filter_map(|(i, zone)| zone.as_ref().map(|zone| (i, Arc::clone(&zone.outline), zone.reach)));
            match region {
                Some(region) => finer.add_region(plan, region.basis.refined(), zones),
                None => finer.regions.push(None),
            }
        }
        finer
    }

    /// Adds the next region, with each of its served sources' index, outline and reach.
    fn add_region(&mut self, plan: &Plan, basis: Basis, zones: impl Iterator<Item = (usize, Arc<Outline>, f64)>) {
        let region = &plan.regions[self.regions.len()];
        let (mut spectra, mut resolutions) = (HashMap::new(), HashMap::new());
        for (i, outline, reach) in zones {
            let ruptures = &plan.sources[i].ruptures;
            let spectrum = spectra
                .entry(Arc::as_ptr(ruptures))
                .or_insert_with(|| Arc::new(Spectrum::new(ruptures, region, &basis, &mut resolutions)));
            self.zones[i] = Some(Zone { width_km: outline.width_km(), outline, reach, spectrum: Arc::clone(spectrum) });
        }
        let stencils = (0..region.kinds.len()).map(|_| OnceLock::new()).collect();
        self.regions.push(Some(Region { arcs: edge_arcs(&basis), basis, stencils }));
    }

    /// The distances that a panel group spans.
    pub(crate) fn group_km(&self, region: usize, panel_group: usize) -> [f64; 2] {
        self.basis(region).span_km(self.basis(region).groups[panel_group].clone())
    }

    /// Whether the ring path can integrate this source about this site.
    pub(crate) fn serves(&self, source: usize, frame: &SiteFrame<'_>) -> bool {
        self.zones[source].as_ref().is_some_and(|Zone { outline, reach, .. }| {
            // The series for converging meridians needs the distance, and that times tan(latitude), to be small.
            let Latitude { cos, sin } = frame.axes.latitude;
            let small = |distance: f64| distance * cos.max(sin.abs()) <= self.farthest * cos;
            small(*reach) || small(angle(frame.axes.up, outline.cap.centre) + outline.cap.radius)
        })
    }

    pub(super) fn find(&self, source: usize) -> Option<&Zone> {
        self.zones[source].as_ref()
    }

    /// A source that the expansion serves.
    pub(super) fn zone(&self, source: usize) -> &Zone {
        self.zones[source].as_ref().expect("the caller checked that the source is served")
    }

    fn region(&self, region: usize) -> &Region {
        self.regions[region].as_ref().expect("a region with a served zone has a basis")
    }

    pub(super) fn basis(&self, region: usize) -> &Basis {
        &self.region(region).basis
    }

    /// `None` if the panel lies beyond the kind's cutoff.
    pub(super) fn stencil(
        &self,
        plan: &Plan,
        region: usize,
        (kind, panel): (usize, usize),
        tabled: bool,
    ) -> Option<Cow<'_, Stencil>> {
        let (Region { basis, stencils, .. }, planned) = (self.region(region), &plan.regions[region]);
        let slot = &stencils[kind].get_or_init(|| (0..2 * basis.panels()).map(|_| OnceLock::new()).collect())
            [2 * panel + usize::from(tabled)];
        if let Some(stencil) = slot.get() {
            return Some(Cow::Borrowed(stencil));
        }
        let kind = &planned.kinds[kind];
        let stencil = Stencil::new(basis, kind, panel, basis.resolution(kind, panel, tabled)?, planned.needs);
        if self.stencil_bytes.load(Ordering::Relaxed) > STENCIL_BYTES {
            return Some(Cow::Owned(stencil));
        }
        self.stencil_bytes.fetch_add(stencil.bytes(), Ordering::Relaxed);
        Some(Cow::Borrowed(slot.get_or_init(|| stencil)))
    }

    /// The moments of a served source's zone about a site.
    pub(super) fn moments(
        &self,
        plan: &Plan,
        source: usize,
        frame: &SiteFrame<'_>,
        buffers: &mut MomentBuffers,
        moments: &mut Moments,
    ) {
        let (Zone { outline, spectrum, .. }, Region { basis, arcs, .. }) =
            (self.zone(source), self.region(plan.sources[source].region));
        let reach_km = basis.edges_km[spectrum.harmonics.len()];
        outline.view(frame.site.position(), &frame.axes, reach_km, &mut buffers.view);
        buffers.integrals.integrate((basis, arcs, &spectrum.harmonics), &buffers.view, frame.axes.latitude, moments);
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
    /// `known` holds the harmonics of the kinds met so far.
    fn new(
        ruptures: &RuptureSet,
        region: &PlannedRegion,
        basis: &Basis,
        known: &mut HashMap<usize, Vec<usize>>,
    ) -> Self {
        let panels = basis.edges_km.partition_point(|&edge| edge < ruptures.reach_km).min(basis.panels());
        let mut harmonics = vec![1; panels];
        for kind in ruptures.kinds() {
            let resolutions =
                (0..basis.panels()).map_while(|panel| basis.resolution(&region.kinds[kind], panel, false));
            let counts = known.entry(kind).or_insert_with(|| resolutions.map(|r| r.harmonics).collect());
            harmonics.iter_mut().zip(counts).for_each(|(most, count)| *most = (*count).max(*most));
        }
        let most = harmonics.iter().copied().max().unwrap_or(1);
        Self { harmonics, phases: ruptures.mechanisms.iter().map(|m| phases(&m.strikes, most)).collect() }
    }
}

fn phases(strikes: &[([f64; 2], f64)], count: usize) -> Vec<Phase> {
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
