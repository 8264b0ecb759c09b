//! Floating ruptures obey the same laws, but for an atom at the least distance. Their draws are whole ruptures.

use distdist::{Coordinates, Distribution, FloatingRupture, Metric, Norm, Shape, earth};
use nalgebra::{Rotation3, Vector3};

use super::checks::Subject;
use super::random::{EARTH_KM, Motion, Random, about, cartesian};
use super::{prepare, seeds};

type Vector = Vector3<f64>;

struct Fault {
    coordinates: Coordinates,
    top: [[f64; 3]; 2],
    dip_deg: f64,
    width: f64,
    rupture: [f64; 2],
}

impl Fault {
    /// Some are vertical, and some ruptures have no length or width, or all of the fault's.
    fn random(random: &mut Random, coordinates: Coordinates) -> Self {
        let (a, b, depth, size) = match coordinates {
            Coordinates::Cartesian => (random.point(), random.point(), random.between(-1.0, 0.0), 1.0),
            _ => {
                let a = random.place();
                (a, about(a, [(); 2].map(|()| random.between(-0.01, 0.01))), random.between(0.0, 5.0), 15.0)
            }
        };
        let top = [a, b].map(|[x, y, _]| [x, y, depth]);
        let (dip_deg, width) = (random.between(5.0, 115.0).min(90.0), size * random.between(0.2, 2.0));
        let fault = Self { coordinates, top, dip_deg, width, rupture: [0.0; 2] };
        let length = (fault.in_space(top[1]) - fault.in_space(top[0])).norm();
        Self { rupture: [length, width].map(|side| side * random.between(-0.15, 1.15).clamp(0.0, 1.0)), ..fault }
    }

    fn shape(&self, metric: Metric, motion: &Motion) -> Box<dyn Shape> {
        let (top, scale) = (self.top.map(|end| motion.apply(end)), motion.scale());
        let (dip_deg, width, rupture) = (self.dip_deg, scale * self.width, self.rupture.map(|side| scale * side));
        match self.coordinates {
            Coordinates::Cartesian => Box::new(FloatingRupture::new(top, dip_deg, width, rupture, metric).unwrap()),
            _ => Box::new(earth::FloatingRupture::new(top, dip_deg, width, rupture, metric).unwrap()),
        }
    }

    fn in_space(&self, point: [f64; 3]) -> Vector {
        if self.coordinates == Coordinates::Cartesian { point.into() } else { cartesian(point) }
    }

    /// The distance to the nearest point of the rupture that has this centre.
    fn distance(&self, metric: Metric, site: [f64; 3], centre: [f64; 3]) -> f64 {
        let [a, b, site, centre] = [self.top[0], self.top[1], site, centre].map(|point| self.in_space(point));
        let up = if self.coordinates == Coordinates::Cartesian { Vector::z() } else { (a + b).normalize() };
        let (strike, (sin, cos)) = ((b - a).normalize(), self.dip_deg.to_radians().sin_cos());
        let (right, [length, width]) = (strike.cross(&up), self.rupture);
        let beyond = |offset: Vector, [along, across]: [Vector; 2], [length, width]: [f64; 2]| {
            let within = |axis: Vector, side: f64| axis * offset.dot(&axis).clamp(-0.5 * side, 0.5 * side);
            (offset - within(along, length) - within(across, width)).norm()
        };
        let offset = site - centre;
        match (metric, self.coordinates) {
            (Metric::Rrup, _) => beyond(offset, [strike, right * cos - up * sin], self.rupture),
            (_, Coordinates::Cartesian) => beyond(offset - up * offset.z, [strike, right], [length, width * cos]),
            _ => {
                // The rupture's outline is laid on the sphere, and its edges are great circles.
                let (middle, stretch) = (centre - (a + b) / 2.0, EARTH_KM * a.angle(&b) / (b - a).norm());
                let corner = |[x, y]: [f64; 2]| {
                    let step = strike * stretch * (middle.dot(&strike) + x * length)
                        + right * (middle.dot(&right) + y * width * cos);
                    Rotation3::new(up.cross(&step) / EARTH_KM) * up
                };
                to_outline(site.normalize(), [[-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5], [0.5, -0.5]].map(corner))
            }
        }
    }
}

/// In km along the sphere, to a small anticlockwise quadrilateral that may have collapsed.
fn to_outline(site: Vector, corners: [Vector; 4]) -> f64 {
    let (mut nearest, mut inside) = (f64::INFINITY, true);
    for (from, to) in (0..4).map(|i| (corners[i], corners[(i + 1) % 4])) {
        nearest = nearest.min(site.cross(&from).norm().atan2(site.dot(&from)));
        let pole = from.cross(&(to - from)).try_normalize(1e-13);
        inside &= pole.is_some_and(|pole| pole.dot(&site) > 0.0);
        if let Some(pole) = pole.filter(|pole| pole.cross(&from).dot(&site) > 0.0 && to.cross(pole).dot(&site) > 0.0) {
            nearest = nearest.min(pole.dot(&site).asin().abs());
        }
    }
    if inside { 0.0 } else { EARTH_KM * nearest }
}

fn obeys_the_laws(coordinates: Coordinates, metric: Metric) {
    // Three times the usual seeds, for the many ways in which a rupture can fill its fault.
    for seed in 0..3 * seeds().end {
        let mut random = Random::new(seed);
        let fault = Fault::random(&mut random, coordinates);
        let shape = fault.shape(metric, &Motion::None);
        let site = random.site(&*shape, Norm::L2, seed);
        let distance = prepare(&*shape, site, Norm::L2);
        let (min, max) = (distance.min(), distance.max());
        let motion = match random.similarity() {
            _ if coordinates == Coordinates::Geographic => random.turn_of_the_earth(),
            Motion::Similarity { shift, scale, .. } => {
                let turn = Rotation3::new(Vector::z() * random.between(-4.0, 4.0)).into_inner();
                Motion::Similarity { turn, shift, scale }
            }
            other => other,
        };
        let mut draws = Random::new(!seed);
        let mut draw = || fault.distance(metric, site, shape.sample(&mut *draws.0));
        // The manual's bound for the map of Rjb, which holds on the fault's own half of the Earth.
        let is_mapped = (coordinates, metric) == (Coordinates::Geographic, Metric::Rjb);
        let reach = (0.5 * shape.measure() / fault.width).hypot(fault.width);
        let relative = if is_mapped { (reach / EARTH_KM).powi(2) } else { 0.0 };
        let slack_km = if is_mapped { reach * relative } else { 0.0 };
        let is_comparable = !is_mapped || max < 10_000.0;
        // Rounding may leave a rupture that fills its fault a little room.
        if max - min <= 1e-11 * (max + fault.width) {
            assert!(!is_comparable || (draw() - min).abs() <= relative * min + slack_km + 1e-9, "seed {seed}");
            continue;
        }
        let subject = Subject::new(format!("seed {seed}, site {site:?}"), distance).with_atom();
        subject.is_consistent(&mut random);
        if is_comparable {
            subject.agrees_with_draws(|d| relative * d + slack_km, draw);
        }
        // Turning the Earth moves a place by nanometres, which shows in a distribution that is only metres wide.
        if is_comparable && (coordinates == Coordinates::Cartesian || max - min > 0.1) {
            subject.equals(&prepare(&*fault.shape(metric, &motion), motion.apply(site), Norm::L2), motion.scale());
        }
    }
}

#[test]
fn rrup() {
    obeys_the_laws(Coordinates::Cartesian, Metric::Rrup);
}

#[test]
fn rjb() {
    obeys_the_laws(Coordinates::Cartesian, Metric::Rjb);
}

#[test]
fn earth_rrup() {
    obeys_the_laws(Coordinates::Geographic, Metric::Rrup);
}

#[test]
fn earth_rjb() {
    obeys_the_laws(Coordinates::Geographic, Metric::Rjb);
}
