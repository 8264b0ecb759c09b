//! NRML's surfaces of faults and ruptures.

use distdist::earth::RADIUS_KM;
use psha::fault::FaultSurface;
use psha::limits::{FAULT_POINTS, FAULT_SECTIONS, FAULT_VERTICES};

use super::positions;
use super::refusal::Refusal;
use super::xml::Element;
use crate::surfaces::Budget;
use crate::{Problem, degrees, limits};

pub(super) const SIMPLE: &str = "simpleFaultGeometry";
pub(super) const COMPLEX: &str = "complexFaultGeometry";
pub(super) const KITE: &str = "kiteSurface";
pub(super) const PLANE: &str = "planarSurface";
pub(super) const GRIDDED: &str = "griddedSurface";
pub(super) const KINDS: [&str; 5] = [SIMPLE, COMPLEX, KITE, PLANE, GRIDDED];

/// Reads surfaces, and keeps count of the memory that they take.
#[derive(Default)]
pub(super) struct Reader {
    pub(super) budget: Budget,
}

impl Reader {
    /// The surface, of one of the [`KINDS`], that `element` holds the parts of.
    pub(super) fn one(&mut self, element: Element<'_>, kind: &str) -> Result<FaultSurface, Refusal> {
        // A few bytes can ask for much work, so none is done once the job has no room.
        self.budget.take_rupture(0, 0).map_err(Refusal::OfJob)?;
        let (surface, rows) = match kind {
            SIMPLE => (Ok(Simple::read(element)?.surface()?), 2),
            COMPLEX => edges(element).map(|edges| (FaultSurface::complex(&edges), edges.len()))?,
            KITE => {
                element.only_children(&["profile"])?;
                let profiles = lines(element)?;
                (FaultSurface::kite(&profiles), profiles.iter().map(Vec::len).max().unwrap_or(0))
            }
            PLANE => {
                let corners = ["topLeft", "topRight", "bottomRight", "bottomLeft"];
                element.only_children(&corners)?;
                let [a, b, c, d] = corners.map(|name| positions::point(element.child(name)?));
                (FaultSurface::plane([a?, b?, c?, d?]), 2)
            }
            _ => {
                element.only_children(&["posList"])?;
                let points = positions::vertices(element.child("posList")?, 3, FAULT_POINTS)?;
                (FaultSurface::points(points.iter().copied()), points.len())
            }
        };
        self.counted(element, surface, rows)
    }

    /// The kite surface that follows a `<simpleFaultGeometry>`.
    pub(super) fn kite_of_simple(&mut self, element: Element<'_>) -> Result<FaultSurface, Refusal> {
        self.one(element, SIMPLE)?;
        self.counted(element, FaultSurface::kite(&Simple::read(element)?.profiles()), 2)
    }

    /// The surfaces among the children of `parent`, which break together, and how many there are.
    pub(super) fn joined(&mut self, parent: Element<'_>, kinds: &[&str]) -> Result<(FaultSurface, usize), Refusal> {
        let parts: Vec<_> = parent.children().filter(|child| kinds.contains(&child.name())).collect();
        limits::check("surfaces", parts.len(), FAULT_SECTIONS).map_err(|problem| parent.place(problem))?;
        if parts.is_empty() {
            return Err(parent.problem(format!("<{}> has no <{}>", parent.name(), kinds.join("> or <"))).into());
        }
        let surfaces = parts.iter().map(|&part| self.one(part, part.name())).collect::<Result<Vec<_>, _>>()?;
        Ok((FaultSurface::joined(surfaces).map_err(|error| parent.problem(error))?, parts.len()))
    }

    /// As [`joined`](Self::joined), where OpenQuake joins only planes or only kite surfaces.
    pub(super) fn alike(&mut self, parent: Element<'_>, kinds: &[&str]) -> Result<(FaultSurface, usize), Refusal> {
        let mut parts = parent.children().filter(|child| kinds.contains(&child.name()));
        let joins = parts.next().map(Element::name).filter(|name| [PLANE, KITE].contains(name));
        if let Some(part) = parts.find(|part| Some(part.name()) != joins) {
            let cause = format!("<{}> cannot join the surface before it: only planes or only kites can", part.name());
            return Err(part.problem(cause).into());
        }
        self.joined(parent, kinds)
    }

    fn counted(
        &mut self,
        element: Element<'_>,
        surface: Result<FaultSurface, psha::Error>,
        rows: usize,
    ) -> Result<FaultSurface, Refusal> {
        let surface = surface.map_err(|error| element.problem(error))?;
        self.budget.take(&surface, rows).map_err(Refusal::OfJob)?;
        Ok(surface)
    }
}

struct Simple<'a> {
    element: Element<'a>,
    trace: Vec<[f64; 3]>,
    dip_deg: f64,
    depths_km: [f64; 2],
}

impl<'a> Simple<'a> {
    fn read(element: Element<'a>) -> Result<Self, Problem> {
        element.only_children(&["LineString", "dip", "upperSeismoDepth", "lowerSeismoDepth"])?;
        let [dip, upper, lower] =
            ["dip", "upperSeismoDepth", "lowerSeismoDepth"].map(|name| element.child(name)?.number());
        Ok(Self { element, trace: line(element, 2)?, dip_deg: dip?, depths_km: [upper?, lower?] })
    }

    fn surface(&self) -> Result<FaultSurface, Problem> {
        let [upper, lower] = self.depths_km;
        let surface = FaultSurface::simple_at_depth(self.trace.iter().copied(), self.dip_deg, upper, lower);
        surface.map_err(|error| self.element.problem(error))
    }

    /// A line down dip from each vertex of a sound trace.
    fn profiles(&self) -> Vec<Vec<[f64; 3]>> {
        // OpenQuake tilts a vertical fault, so that it has a side to dip to.
        let dip_deg = if self.dip_deg > 90.0 - 1e-5 { 89.9 } else { self.dip_deg };
        let mut trace: Vec<_> = self.trace.iter().map(|&[lon, lat, _]| [lon, lat]).collect();
        trace.dedup_by(|a, b| RADIUS_KM * degrees::angle(degrees::unit_vector(*a), degrees::unit_vector(*b)) < 2e-3);
        let down_dip = degrees::azimuth(trace[0], trace[trace.len() - 1]) + std::f64::consts::FRAC_PI_2;
        let at = |position: [f64; 2], depth_km: f64| {
            let km = (depth_km - self.trace[0][2]) / dip_deg.to_radians().tan();
            let [lon, lat] = degrees::moved(position, down_dip, km / RADIUS_KM);
            [lon, lat, depth_km]
        };
        trace.into_iter().map(|position| self.depths_km.map(|km| at(position, km)).to_vec()).collect()
    }
}

/// A complex fault's edges, from the top down.
fn edges(geometry: Element<'_>) -> Result<Vec<Vec<[f64; 3]>>, Problem> {
    geometry.only_children(&["faultTopEdge", "intermediateEdge", "faultBottomEdge"])?;
    for (name, end) in [("faultTopEdge", geometry.children().next()), ("faultBottomEdge", geometry.children().last())] {
        let edge = geometry.child(name)?;
        if end.is_none_or(|end| end.name() != name) {
            return Err(edge.problem(format!("<{name}> is out of place: the edges go from the top down")));
        }
    }
    lines(geometry)
}

fn lines(parent: Element<'_>) -> Result<Vec<Vec<[f64; 3]>>, Problem> {
    parent.children().map(|child| child.only_children(&["LineString"]).and_then(|()| line(child, 3))).collect()
}

fn line(parent: Element<'_>, size: usize) -> Result<Vec<[f64; 3]>, Problem> {
    positions::vertices(parent.child("LineString")?.child("posList")?, size, FAULT_VERTICES)
}
