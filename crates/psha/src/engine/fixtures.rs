//! Small jobs for the tests of the engine's parts.

use std::sync::Arc;

use distdist::earth::{Polygon, RADIUS_KM};

use super::accuracy::tolerance::Detail;
use super::input::{Group, Options, Region, SiteFrame};
use super::plan::rows::Plan;
use super::ruptures::kinds::{RuptureKind, RuptureKinds, Space};
use super::ruptures::nodes::Nodes;
use super::sources::geometry::{Geometry, Oriented, Scope};
use crate::gmm::{self, Input, Measure, Needs};
use crate::model::{Depths, Magnitudes, MaximumDistance, NodalPlane, Ruptures, Site, Source};
pub(crate) use crate::numeric::fixtures::*;
use crate::numeric::lobatto::Span;
use crate::scaling::Scaling;

pub(crate) const OPTIONS: Options =
    Options { truncation: None, tolerance: 1e-3, least_rate: 0.0, threads: 1, direct_only: false };

/// A degree of a great circle.
pub(crate) const DEGREE_KM: f64 = RADIUS_KM * std::f64::consts::PI / 180.0;
/// A concave zone.
pub(crate) const RING: [[f64; 2]; 6] =
    [[10.0, 44.0], [11.1, 44.1], [11.0, 44.9], [10.6, 44.45], [10.3, 45.0], [9.9, 44.7]];

pub(crate) fn ruptures(scaling: Scaling) -> Ruptures {
    let planes = [(NodalPlane::new(112.0, 90.0, 0.0), 0.4), (NodalPlane::new(200.0, 40.0, 90.0), 0.6)];
    Ruptures::new(scaling, 1.5, 0.0, 20.0, planes.map(|(plane, weight)| (plane.unwrap(), weight))).unwrap()
}

/// Four bins, from 5.25 to 7.35.
pub(crate) fn magnitudes(factor: f64) -> Magnitudes {
    Magnitudes::binned_gutenberg_richter(3.8 + factor.log10(), 0.9, 5.0, 7.8, 0.7).unwrap()
}

pub(crate) fn zone(ring: &[[f64; 2]], scaling: Scaling) -> Source {
    let polygon = Polygon::new(ring).unwrap();
    Source::zone("zone", [polygon], magnitudes(1.0), Depths::fixed(8.0).unwrap(), ruptures(scaling)).unwrap()
}

pub(crate) fn point(at: [f64; 2], factor: f64, scaling: Scaling) -> Source {
    Source::point("point", at, magnitudes(factor), Depths::fixed(8.0).unwrap(), ruptures(scaling)).unwrap()
}

/// Point ruptures of one magnitude.
pub(crate) fn single_point(at: [f64; 2], magnitude: f64, rate: f64) -> Source {
    let magnitudes = Magnitudes::arbitrary([(magnitude, rate)]).unwrap();
    Source::point("point", at, magnitudes, Depths::default(), Ruptures::points()).unwrap()
}

/// The sums of some functions of the epicentral distance over the nodes of a geometry's first cells.
pub(crate) fn integrate<const N: usize>(
    geometry: &dyn Geometry,
    site: [f64; 2],
    kind: &RuptureKind,
    strikes: &[([f64; 2], f64)],
    functions: impl Fn(f64) -> [f64; N],
) -> [f64; N] {
    let (site, rupture, mut sums) = (Site::new(site), Oriented { kind, strikes }, [0.0; N]);
    let site = &SiteFrame::new(&site);
    let mut view = geometry
        .view(Scope {
            site,
            range_km: [0.0, kind.band_km[1]],
            isotropic: false,
            needs: Needs::of(&[]),
            depth_steps_km: &[],
            bins: None,
        })
        .unwrap();
    for cell in view.cells(rupture) {
        let mut nodes = Box::<Nodes>::default();
        view.nodes(rupture, &cell, &mut nodes);
        let [weights] = nodes.weights();
        for (&km, &weight) in nodes.distances().repi().iter().zip(&weights.as_flattened()[..nodes.len()]) {
            sums.iter_mut().zip(functions(km)).for_each(|(sum, value)| *sum += f64::from(weight) * value);
        }
    }
    sums
}

pub(crate) fn region(sources: impl IntoIterator<Item = Source>, model: &str, maximum_km: f64) -> Region {
    Region {
        models: vec![(1.0, gmm::by_name(model).unwrap())],
        maximum_distance: MaximumDistance::constant(maximum_km).unwrap(),
        minimum_magnitude: 0.0,
        groups: vec![Group::Fixed { weight: 1.0, sources: sources.into_iter().map(Arc::new).collect() }],
    }
}

pub(crate) fn plan(region: Region) -> Plan {
    Plan::new(&[region], &[Measure::Pga], Detail::Usual).unwrap()
}

/// One vertical rupture that strikes north: 100 km long, and from 0 to 10 km deep.
pub(crate) fn long_rupture(maximum_km: f64) -> RuptureKinds {
    let ruptures = Ruptures::new(Scaling::Peer, 1.0, 0.0, 10.0, [(NodalPlane::default(), 1.0)]).unwrap();
    let source = Source::point("p", [0.0; 2], magnitudes(1.0), Depths::fixed(5.0).unwrap(), ruptures).unwrap();
    let mut kinds = RuptureKinds::new(Needs::of(&[Input::Rjb]), MaximumDistance::constant(maximum_km).unwrap());
    kinds.set(&source, Space::Sphere, vec![Span([7.0; 2])]).unwrap();
    kinds
}

/// A triangle on the equator, where a point source's ruptures are measured as a zone's are.
pub(crate) const TRIANGLE: [[f64; 2]; 3] = [[10.0, -0.2], [10.5, -0.15], [10.2, 0.2]];

/// The mean squared distance from a site to the points of [`TRIANGLE`].
pub(crate) fn mean_squared_km2(site: [f64; 2]) -> f64 {
    triangle_rule(TRIANGLE).iter().map(|&(at, share)| share * course(site, at).0.powi(2)).sum()
}

/// The nodes of a fine rule over a triangle, with their shares of its area.
pub(crate) fn triangle_rule(corners: [[f64; 2]; 3]) -> Vec<([f64; 2], f64)> {
    // A triangle of the sphere is the central projection of a flat one, whose area element is known.
    let [a, b, c] = corners.map(|corner| crate::numeric::sphere::Axes::at(corner).up);
    let panel = |i: u8| crate::numeric::gauss::between(f64::from(i) / 6.0, f64::from(i + 1) / 6.0, 10);
    let rule: Vec<_> = (0..6).flat_map(panel).collect();
    let node = |(u, du): (f64, f64), (v, dv): (f64, f64)| {
        let [x, y, z]: [f64; 3] = std::array::from_fn(|i| a[i] + u * (b[i] - a[i] + v * (c[i] - b[i])));
        let radius = (x * x + y * y + z * z).sqrt();
        ([y.atan2(x).to_degrees(), (z / radius).asin().to_degrees()], u * du * dv / radius.powi(3))
    };
    let nodes: Vec<_> = rule.iter().flat_map(|&u| rule.iter().map(move |&v| node(u, v))).collect();
    let total: f64 = nodes.iter().map(|node| node.1).sum();
    nodes.into_iter().map(|(at, weight)| (at, weight / total)).collect()
}
