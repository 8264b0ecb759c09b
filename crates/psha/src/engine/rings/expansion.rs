//! What the ring path keeps for a job: each region's basis and stencils, and each zone's harmonics and strikes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::basis::Basis;
use super::moments::{BoundaryIntegrals, Moments, edge_arcs};
use super::stencil::Stencil;
use crate::engine::accuracy::tolerance::Tolerance;
use crate::engine::input::{Options, SiteFrame};
use crate::engine::plan::path::{self, Circumstances, Path};
use crate::engine::plan::rows::{Plan, PlannedRegion};
use crate::engine::ruptures::kinds::RuptureSet;
use crate::engine::sources::outline::{NearEdges, Outline};

/// Beyond this, stencils are worked out each time they are used.
const STENCIL_BYTES: usize = 96 << 20;

#[derive(Debug)]
pub(crate) struct Expansion {
    regions: Vec<Option<Region>>,
    /// By source.
    zones: Vec<Option<Zone>>,
    stencil_bytes: AtomicUsize,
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
    pub(super) outline: Arc<Outline>,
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
    edges: NearEdges,
    integrals: BoundaryIntegrals,
}

impl Expansion {
    pub(crate) fn new(plan: &Plan, options: &Options) -> Self {
        let zones = plan.sources.iter().map(|_| None).collect();
        let mut expansion = Self { regions: Vec::new(), zones, stencil_bytes: 0.into() };
        let fineness = Tolerance::of(options).ring_fineness(options.truncation.unwrap_or(f64::INFINITY));
        let fineness = fineness * plan.detail.of_rings();
        for (index, region) in plan.regions.iter().enumerate() {
            let sources = plan.sources.iter().enumerate().filter(|(_, source)| {
                let is_zone = source.region == index && source.geometry.outline().is_some();
                is_zone && path::choose(source, options, Circumstances::default()).0 != Path::Direct
            });
            let mut used = vec![false; region.kinds.len()];
            sources.clone().flat_map(|(_, source)| source.ruptures.kinds()).for_each(|kind| used[kind] = true);
            let kinds = (0..used.len()).filter(|&kind| used[kind]).map(|kind| &region.kinds[kind]);
            let kinds: Vec<_> = kinds.filter(|kind| kind.band_km[1] > 0.0).collect();
            if kinds.is_empty() {
                expansion.regions.push(None);
                continue;
            }
            // Isotropic ruptures have one harmonic, so more rings cost little.
            let basis = Basis::new(&kinds, fineness * if kinds.iter().all(|kind| kind.isotropic) { 2.5 } else { 1.0 });
            let (mut spectra, mut resolutions) = (HashMap::new(), HashMap::new());
            for (i, source) in sources {
                let spectrum = spectra
                    .entry(Arc::as_ptr(&source.ruptures))
                    .or_insert_with(|| Arc::new(Spectrum::new(&source.ruptures, region, &basis, &mut resolutions)));
                let zone = |outline| Zone { outline: Arc::clone(outline), spectrum: Arc::clone(spectrum) };
                expansion.zones[i] = source.geometry.outline().map(zone);
            }
            let stencils = (0..region.kinds.len()).map(|_| OnceLock::new()).collect();
            expansion.regions.push(Some(Region { arcs: edge_arcs(&basis), basis, stencils }));
        }
        expansion
    }

    pub(super) fn find(&self, source: usize) -> Option<&Zone> {
        self.zones[source].as_ref()
    }

    /// A source that can take the ring path.
    pub(super) fn zone(&self, source: usize) -> &Zone {
        self.zones[source].as_ref().expect("the ring path was chosen for the source")
    }

    fn region(&self, region: usize) -> &Region {
        self.regions[region].as_ref().expect("a region with a zone on the ring path has a basis")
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

    /// The moments of a zone about a site.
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
        outline.near_edges(frame.site.position(), &frame.axes, reach_km, &mut buffers.edges);
        buffers.integrals.integrate((basis, arcs, &spectrum.harmonics), &buffers.edges, frame.axes.latitude, moments);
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
