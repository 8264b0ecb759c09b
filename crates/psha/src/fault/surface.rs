//! The surface of a fault or of one rupture.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::gc2::Layout;
use super::plane::Plane;
use super::point::{Line, Point, hypocentral_km};
use super::section::{Body, Section, Seen};
use super::sheet::{Form, Sheet};
use super::simple::Simple;
use super::{complex, kite};
use crate::error::Error;
use crate::gmm::{Input, Rupture};
use crate::numeric::sphere::{Axes, Cap};
use crate::{check, limits};

/// The surface of a fault or of one rupture, on the Earth.
///
/// A position is a longitude and a latitude in degrees, and a depth in km where it has three numbers. Messages count
/// vertices from 1. A clone shares the original's memory.
#[derive(Clone, Debug)]
pub struct FaultSurface(Arc<Sections>);

#[derive(Debug)]
struct Sections {
    list: Vec<Arc<Section>>,
    /// Both are worked out when they are first needed, since a model may have a million surfaces and read neither.
    layout: OnceLock<Layout>,
    middle: OnceLock<Point>,
}

impl PartialEq for FaultSurface {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Arc<Section>, &Arc<Section>)| Arc::ptr_eq(a, b) || a == b;
        self.0.list.len() == other.0.list.len() && self.0.list.iter().zip(&other.0.list).all(same)
    }
}

impl FaultSurface {
    /// A simple fault, which dips to the right of its trace and lies between two depths.
    ///
    /// The trace is where the fault would reach the ground. It is carried down dip square to the line from its first
    /// point to its last, so a bent fault is a chain of parallelograms.
    pub fn simple(
        trace: impl IntoIterator<Item = [f64; 2]>,
        dip_deg: f64,
        upper_depth_km: f64,
        lower_depth_km: f64,
    ) -> Result<Self, Error> {
        Self::simple_at_depth(
            trace.into_iter().map(|[lon, lat]| [lon, lat, 0.0]),
            dip_deg,
            upper_depth_km,
            lower_depth_km,
        )
    }

    /// A [`simple`](Self::simple) fault through a trace whose points have one depth, no greater than the upper one.
    pub fn simple_at_depth(
        trace: impl IntoIterator<Item = [f64; 3]>,
        dip_deg: f64,
        upper_depth_km: f64,
        lower_depth_km: f64,
    ) -> Result<Self, Error> {
        let simple = Simple::new(Line::new(trace, "the trace")?, dip_deg, [upper_depth_km, lower_depth_km])?;
        Ok(Self::of(Body::Sheet(Sheet::of_simple(&simple)?)))
    }

    /// A complex fault, from its top edge, any intermediate edges and its bottom edge, which all run the same way.
    ///
    /// The edges are joined at equal shares of their lengths.
    pub fn complex(edges: &[Vec<[f64; 3]>]) -> Result<Self, Error> {
        let lines = Self::lines(edges, &|index| complex::name(index, edges.len()))?;
        Ok(Self::of(Body::Sheet(complex::sheet(&lines)?)))
    }

    /// A kite fault, from its profiles in order along strike, each from the top down.
    ///
    /// Neighbours are joined at equal distances from their tops, as far as the shorter goes.
    pub fn kite(profiles: &[Vec<[f64; 3]>]) -> Result<Self, Error> {
        let lines = Self::lines(profiles, &|index| format!("profile {}", index + 1))?;
        Ok(Self::of(Body::Sheet(kite::sheet(lines)?)))
    }

    /// A plane with level top and bottom edges, from its top left, top right, bottom right and bottom left corners.
    /// Strike runs from left to right, or the other way if the plane would then dip to its left.
    pub fn plane(corners: [[f64; 3]; 4]) -> Result<Self, Error> {
        Ok(Self::of(Body::Plane(Plane::new(corners)?)))
    }

    /// A surface that is known only by points on it (OpenQuake's gridded surface). Rrup is to the nearest of them.
    /// Ground-motion models that read Rjb, Rx, Ry0, the dip or the width are refused.
    pub fn points(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self, Error> {
        let points = check::some("points", points, limits::FAULT_POINTS)?.into_iter().enumerate();
        let points = points.map(|(index, point)| Point::new(point, || format!("point {}", index + 1)));
        Ok(Self::of(Body::Points(points.collect::<Result<_, _>>()?)))
    }

    /// Several surfaces that break together. Rx and Ry0 come from GC2 (Spudich and Chiou, 2015).
    pub fn joined(surfaces: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let sections = surfaces.into_iter().flat_map(|surface| surface.0.list.clone());
        Ok(Self::of_sections(check::some("sections", sections, limits::FAULT_SECTIONS)?))
    }

    fn lines(lines: &[Vec<[f64; 3]>], name: &dyn Fn(usize) -> String) -> Result<Vec<Line>, Error> {
        let (count, limit) = (lines.iter().map(Vec::len).sum::<usize>(), limits::FAULT_VERTICES);
        check::require(count <= limit, || format!("there are more vertices than the limit of {limit}"))?;
        lines.iter().enumerate().map(|(index, line)| Line::new(line.iter().copied(), &name(index))).collect()
    }

    fn of(body: Body) -> Self {
        Self::of_sections(vec![Arc::new(Section::new(body))])
    }

    fn of_sections(list: Vec<Arc<Section>>) -> Self {
        Self(Arc::new(Sections { list, layout: OnceLock::new(), middle: OnceLock::new() }))
    }

    /// The area. That of a simple fault is the length of its trace times its width, and that of points is 0.
    pub fn area_km2(&self) -> f64 {
        self.0.list.iter().map(|section| section.area_km2).sum()
    }

    /// The seismic moment in newton metres that builds up in a year: rigidity × area × slip rate. The crust's rigidity
    /// is usually taken as 30 GPa.
    pub fn moment_rate_nm(&self, slip_rate_mm: f64, rigidity_gpa: f64) -> Result<f64, Error> {
        check::positive("the slip rate in mm a year", slip_rate_mm, 1_000.0)?;
        check::positive("the rigidity in GPa", rigidity_gpa, 1_000.0)?;
        Ok(1e12 * rigidity_gpa * self.area_km2() * slip_rate_mm)
    }

    /// The boundary of each section as a closed line, which starts along the top edge.
    pub fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        Self::outline_of([self].into_iter())
    }

    /// That of each section of any of these, once.
    pub(crate) fn outline_of<'a>(surfaces: impl Iterator<Item = &'a Self>) -> Vec<Vec<[f64; 3]>> {
        let mut seen = HashSet::new();
        let sections = surfaces.flat_map(Self::sections).filter(|section| seen.insert(Arc::as_ptr(section)));
        let lines = sections.flat_map(|section| section.outline());
        lines.map(|line| line.into_iter().map(Point::geographic).collect()).collect()
    }

    /// The simple fault with `change` made to its dip.
    pub(crate) fn with_dip(&self, change: impl Fn(f64) -> f64) -> Result<Self, Error> {
        let Some(Sheet { form: Form::Simple(simple), .. }) = self.sheet() else {
            return Err(Error::Invalid { cause: "only a simple fault has a dip for a branch to change".into() });
        };
        Ok(Self::of(Body::Sheet(Sheet::of_simple(&simple.with_dip(change(simple.dip_deg))?)?)))
    }

    /// The simple fault with `change` made to its upper and lower depths.
    pub(crate) fn with_depths(&self, change: impl Fn([f64; 2]) -> [f64; 2]) -> Result<Self, Error> {
        let Some(Sheet { form: Form::Simple(simple), .. }) = self.sheet() else {
            return Err(Error::Invalid {
                cause: "of faults, only a simple one has depths for a branch to change".into(),
            });
        };
        Ok(Self::of(Body::Sheet(Sheet::of_simple(&simple.with_depths(change(simple.depths_km))?)?)))
    }

    /// The area that a fine mesh has. On a bent simple fault it is below [`area_km2`](Self::area_km2).
    pub(crate) fn true_area_km2(&self) -> f64 {
        let area = |section: &Arc<Section>| match &section.body {
            Body::Sheet(Sheet { form: Form::Simple(simple), .. }) => simple.true_area_km2(),
            _ => section.area_km2,
        };
        self.0.list.iter().map(area).sum()
    }

    /// The surface on which ruptures can float, if it is one.
    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        match &self.0.list[..] {
            [section] => {
                if let Body::Sheet(sheet) = &section.body {
                    Some(sheet)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    pub(crate) fn sections(&self) -> &[Arc<Section>] {
        &self.0.list
    }

    pub(crate) fn gives(&self, input: Input) -> bool {
        let needs_edges = matches!(input, Input::Rjb | Input::Rx | Input::Ry0 | Input::Dip | Input::Width);
        !needs_edges || self.0.list.iter().all(|section| !matches!(section.body, Body::Points(_)))
    }

    pub(crate) fn cap(&self) -> Cap {
        Cap::around(self.0.list.iter().map(|section| section.cap))
    }

    /// The least and greatest depth.
    pub(crate) fn depths_km(&self) -> [f64; 2] {
        let depths = self.0.list.iter().flat_map(|section| section.body.points()).map(|point| point.depth_km);
        depths.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], km| [least.min(km), most.max(km)])
    }

    /// The rupture of the whole surface, short of its hypocentre. Sections count by their areas.
    pub(crate) fn whole(&self, magnitude: f64, rake_deg: f64) -> Rupture {
        let weights = || self.0.list.iter().map(|section| (section.means, section.area_km2.max(1e-9)));
        let total: f64 = weights().map(|(_, weight)| weight).sum();
        let [dip, width, ztor] =
            [0, 1, 2].map(|i| weights().map(|(means, weight)| weight * means[i]).sum::<f64>() / total);
        Rupture::new(magnitude)
            .with_rake_deg(rake_deg)
            .with_dip_deg(dip.min(90.0))
            .with_width_km(width)
            .with_ztor_km(ztor)
    }

    /// The middle of the section that is nearest the centre of the surface's box of longitude and latitude.
    pub(crate) fn middle(&self) -> Point {
        let list = &self.0.list;
        *self.0.middle.get_or_init(|| {
            let (first, mut bounds) = (list[0].middle.geographic()[0], [[f64::INFINITY, f64::NEG_INFINITY]; 2]);
            for [lon, lat, _] in list.iter().flat_map(|section| section.body.points()).map(|point| point.geographic()) {
                let place = [first + (lon - first + 180.0).rem_euclid(360.0) - 180.0, lat];
                bounds = [0, 1].map(|axis| [bounds[axis][0].min(place[axis]), bounds[axis][1].max(place[axis])]);
            }
            let corner = |end: usize| Point { up: Axes::at([bounds[0][end], bounds[1][1 - end]]).up, depth_km: 0.0 };
            let centre = corner(0).between(corner(1), 0.5).axes();
            let rrups = list.iter().map(|section| (section.seen_from(&centre).distances_km[0], section.middle));
            rrups.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(list[0].middle, |nearest| nearest.1)
        })
    }

    /// Rrup, Rjb, Rx, Ry0, Rhypo and Repi, from how a site sees each section.
    pub(crate) fn distances_km(&self, seen: &[Seen], hypocentre: Option<Point>, site: &Axes) -> [f64; 6] {
        let least = |kind: usize| seen.iter().map(|seen| seen.distances_km[kind]).fold(f64::INFINITY, f64::min);
        let [rx, ry0] = match seen {
            [one] => [one.distances_km[2], one.distances_km[3]],
            _ => {
                let layout =
                    self.0.layout.get_or_init(|| Layout::new(self.0.list.iter().map(|section| &section.trace)));
                layout.distances_km(seen.iter().map(|seen| seen.sums))
            }
        };
        let [rhypo, repi] = hypocentre.map_or([0.0; 2], |point| hypocentral_km(point.on_map(site)));
        [least(0), least(1), rx, ry0, rhypo, repi]
    }
}
