//! The direct path's quadrature nodes: every rupture of one source, as one site sees it.

use distdist::{Distribution, Norm, Shape};

use crate::engine::Cuts;
use crate::engine::plan::{Body, Epicentre, PlannedSource};
use crate::engine::ruptures::cutoff::Limit;
use crate::engine::ruptures::kinds::{Member, RuptureKind, RuptureKinds};
use crate::engine::ruptures::nodes::{Nodes, Origin};
use crate::engine::sources::outline::{Outline, View};
use crate::engine::sources::shape;
use crate::engine::sources::zone::Fan;
use crate::numeric::sphere::{Axes, Latitude, NORTH};
use crate::{Error, Site, Source};

/// Isotropic ruptures are placed to the east of the site and strike north, so that the site is on the footwall.
const EAST: [f64; 2] = [0.0, 1.0];

/// A site with its axes, which mean nothing in Cartesian jobs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SiteFrame<'a> {
    pub(crate) site: &'a Site,
    pub(crate) axes: Axes,
}

impl<'a> SiteFrame<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        Self { site, axes: Axes::at(site.position()) }
    }

    /// The site as `shape` wants it: on the shape's own level, if it has one.
    pub(crate) fn position_for(&self, shape: &dyn Shape) -> [f64; 3] {
        let [x, y] = self.site.position();
        [x, y, shape.level().unwrap_or(0.0)]
    }
}

/// What to integrate, and how finely.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'a> {
    pub(crate) source: &'a PlannedSource,
    pub(crate) kinds: &'a RuptureKinds,
    pub(crate) frame: &'a SiteFrame<'a>,
    /// Epicentral distances. Point sources are always whole.
    pub(crate) range_km: [f64; 2],
    /// The density of nodes along each dimension.
    pub(crate) fineness: f64,
    pub(crate) cuts: Option<&'a Cuts<'a>>,
}

/// Takes a padded block of one member's nodes. Times its magnitude's rate, their weights are annual rates.
pub(crate) type Sink<'a> = dyn FnMut(&Member, &Nodes) -> Result<(), Error> + 'a;

#[derive(Debug, Default)]
pub(crate) struct Sampler {
    nodes: Box<Nodes>,
    view: View,
    fan: Fan,
}

/// Collects one member's nodes and passes them on in blocks.
struct Feed<'a, 'b> {
    nodes: &'a mut Nodes,
    sink: &'a mut Sink<'b>,
    member: &'a Member,
    kind: &'a RuptureKind,
    origin: Origin,
    outcome: Result<(), Error>,
}

impl<'a, 'b> Feed<'a, 'b> {
    fn new(
        nodes: &'a mut Nodes,
        sink: &'a mut Sink<'b>,
        member: &'a Member,
        kind: &'a RuptureKind,
        origin: Origin,
    ) -> Self {
        nodes.clear();
        Self { nodes, sink, member, kind, origin, outcome: Ok(()) }
    }

    /// Call it after each push.
    #[inline]
    fn pushed(&mut self, strike: [f64; 2]) {
        if self.nodes.is_full() {
            self.measure(strike);
            self.flush();
        }
    }

    /// Call it after the last push with this strike.
    fn measure(&mut self, strike: [f64; 2]) {
        self.nodes.measure(self.kind, strike, self.origin);
    }

    fn flush(&mut self) {
        if let Origin::Sighted = self.origin {
            self.nodes.drop_beyond(self.kind.cutoff_km);
        }
        if self.nodes.len() > 0 && self.outcome.is_ok() {
            self.nodes.pad();
            self.outcome = (self.sink)(self.member, self.nodes);
        }
        self.nodes.clear();
    }

    fn finish(mut self) -> Result<(), Error> {
        self.flush();
        self.outcome
    }
}

impl Sampler {
    pub(crate) fn run(&mut self, request: &Request<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
        match &request.source.body {
            Body::Points(points) => self.points(request, points, sink),
            Body::Shape(source, shape) => self.shapes(request, source, &[(shape.as_ref(), 1.0)], sink),
            Body::Zone(source, outline) if request.source.ruptures.isotropic => {
                let shares = outline.polygons.iter().map(|p| (p as &dyn Shape, p.area_km2() / outline.area_km2));
                self.shapes(request, source, &shares.collect::<Vec<_>>(), sink)
            }
            Body::Zone(_, outline) => self.zone(request, outline, sink),
        }
    }

    /// Returns whether any of the zone is in range.
    fn open_fan(&mut self, request: &Request<'_>, outline: &Outline) -> bool {
        let Request { source: PlannedSource { ruptures, .. }, frame, range_km, .. } = request;
        let reach_km = ruptures.reach_km.min(range_km[1]);
        outline.view(frame.site.position(), &frame.axes, reach_km, &mut self.view);
        let Some([nearest, farthest]) = self.view.extent_km(reach_km) else { return false };
        let size_km = 0.5 * outline.area_km2.sqrt().max(0.2 * (farthest - nearest)).max(1e-3);
        self.fan.build(&self.view, [nearest.max(range_km[0]), farthest], ruptures.whole_km, size_km, request.fineness);
        farthest > range_km[0]
    }

    fn zone(&mut self, request: &Request<'_>, outline: &Outline, sink: &mut Sink<'_>) -> Result<(), Error> {
        if !self.open_fan(request, outline) {
            return Ok(());
        }
        let latitude = request.frame.axes.latitude;
        for mechanism in &request.source.ruptures.mechanisms {
            for member in &mechanism.members {
                let kind = &request.kinds[member.kind];
                let mut feed = Feed::new(&mut self.nodes, sink, member, kind, Origin::Polar(latitude));
                for &(strike, weight) in &mechanism.strikes {
                    let density = weight * member.weight / outline.area_km2;
                    self.fan.nodes(&Limit { kind, strike, latitude, cuts: request.cuts }, |distance, azimuth, area| {
                        feed.nodes.push_polar(distance, azimuth, density * area);
                        feed.pushed(strike);
                    });
                    feed.measure(strike);
                }
                feed.finish()?;
            }
        }
        Ok(())
    }

    fn points(&mut self, request: &Request<'_>, points: &[Epicentre], sink: &mut Sink<'_>) -> Result<(), Error> {
        let ruptures = &request.source.ruptures;
        let sightings = points.iter().map(|point| (point, point.axes.sighting(request.frame.axes.up)));
        let near: Vec<_> = sightings.filter(|(_, sighting)| sighting.distance_km <= ruptures.reach_km).collect();
        for mechanism in ruptures.mechanisms.iter().filter(|_| !near.is_empty()) {
            for member in &mechanism.members {
                let kind = &request.kinds[member.kind];
                let mut feed = Feed::new(&mut self.nodes, sink, member, kind, Origin::Sighted);
                for &(strike, weight) in &mechanism.strikes {
                    for (point, sighting) in &near {
                        let weight = weight * member.weight * point.factors[member.magnitude];
                        if weight > 0.0 && sighting.distance_km <= kind.band_km[1] {
                            feed.nodes.push_sighting(sighting, weight);
                            feed.pushed(strike);
                        }
                    }
                    feed.measure(strike);
                }
                feed.finish()?;
            }
        }
        Ok(())
    }

    /// `parts` are the source's shapes, each with its share.
    fn shapes(
        &mut self,
        request: &Request<'_>,
        source: &Source,
        parts: &[(&dyn Shape, f64)],
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        let Request { source: PlannedSource { ruptures, .. }, kinds, .. } = request;
        let range_km = [request.range_km[0], request.range_km[1].min(ruptures.reach_km)];
        let mut distributions: Vec<(Box<dyn Distribution>, f64)> = Vec::new();
        for &(shape, share) in parts {
            let position = request.frame.position_for(shape);
            if shape.distance_at_least(position) < range_km[1] {
                let named = |error| Error::invalid(format!("source {:?}", source.id()), format!("{error}"));
                distributions.push((shape.distribution(position, Norm::L2).map_err(named)?, share));
            }
        }
        let rule = |cuts_km: &[f64]| {
            let mut rule = Vec::new();
            for (distribution, share) in &distributions {
                let start = rule.len();
                shape::nodes(
                    distribution.as_ref(),
                    range_km,
                    cuts_km,
                    (ruptures.scale_km, request.fineness),
                    &mut rule,
                );
                rule[start..].iter_mut().for_each(|node| node.1 *= share);
            }
            rule
        };
        // Without bins to respect, one rule that is cut at every rupture's cutoff serves them all.
        let mut shared = if request.cuts.is_none() { rule(&ruptures.cutoffs_km) } else { Vec::new() };
        let latitude = Latitude::EQUATOR;
        for mechanism in ruptures.mechanisms.iter().filter(|_| !distributions.is_empty()) {
            let planes: f64 = mechanism.strikes.iter().map(|(_, weight)| weight).sum();
            for member in &mechanism.members {
                let kind = &kinds[member.kind];
                if request.cuts.is_some() {
                    let farthest = distributions.iter().map(|(distribution, _)| distribution.max()).fold(0.0, f64::max);
                    let mut ends = Vec::new();
                    let limit = Limit { kind, strike: NORTH, latitude, cuts: request.cuts };
                    limit.split_ray(EAST, [0.0, farthest], |_, end| ends.push(end));
                    shared = rule(&ends);
                }
                let mut feed = Feed::new(&mut self.nodes, sink, member, kind, Origin::Polar(latitude));
                for &(distance, probability) in shared.iter().filter(|node| node.0 < kind.band_km[1]) {
                    feed.nodes.push_polar(distance, EAST, planes * member.weight * probability);
                    feed.pushed(NORTH);
                }
                feed.measure(NORTH);
                feed.finish()?;
            }
        }
        Ok(())
    }
}
