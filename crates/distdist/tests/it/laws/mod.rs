//! One harness holds every distribution to the same laws, on seeded random shapes.
//!
//! A new shape needs a generator in `families` and a line here. `DISTDIST_LAW_SEEDS=1000` searches longer.

mod additivity;
mod checks;
mod families;
mod floating;
pub(crate) mod random;

use distdist::{Coordinates, Distance, Norm, Shape};

use checks::Subject;
use families::Family;
use random::{Motion, Random};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DISTDIST_LAW_SEEDS").map_or(18, |count| count.parse().expect("a number of seeds"))
}

fn prepare(shape: &dyn Shape, site: [f64; 3], norm: Norm) -> Distance {
    shape.distribution(site, norm).expect("a valid site").into()
}

fn obeys_the_laws(family: Family, norm: Norm) {
    let mut pooled = checks::Histogram::default();
    for seed in seeds() {
        let shape = family(&mut Random::new(seed), &Motion::None);
        let mut random = Random::new(!seed);
        let site = random.site(&*shape, norm, seed);
        let subject = Subject::new(format!("seed {seed}, site {site:?}"), prepare(&*shape, site, norm));
        subject.is_consistent(&mut random);
        pooled.add(&subject.agrees_with_sampler(&*shape, site, norm, &mut random));

        let motion = match (shape.coordinates(), norm) {
            (Coordinates::Cartesian, Norm::L2) => random.similarity(),
            (Coordinates::Cartesian, _) => random.similarity_of_squares(),
            _ => random.turn_of_the_earth(),
        };
        let moved = family(&mut Random::new(seed), &motion);
        subject.equals(&prepare(&*moved, motion.apply(site), norm), motion.scale());
    }
    pooled.is_uniform("all seeds together");
}

macro_rules! laws {
    ($($name:ident: $family:ident, $norm:ident;)*) => {
        $(#[test]
        fn $name() {
            obeys_the_laws(families::$family, Norm::$norm);
        })*
    };
}

laws! {
    disk: disk, L2;
    disk_l1: flat_disk, L1;
    disk_linf: flat_disk, LInf;
    ball: ball, L2;
    segment: segment, L2;
    polyline: polyline, L2;
    polygon: flat_polygon, L2;
    polygon_tilted: tilted_polygon, L2;
    polygon_l1: flat_polygon, L1;
    polygon_linf: flat_polygon, LInf;
    surface: surface, L2;
    solid: solid, L2;
    union_by_area: flat_union, L2;
    union_l1: flat_union, L1;
    union_linf: flat_union, LInf;
    union_by_weight: mixed_union, L2;
    earth_circle: circle, L2;
    earth_trace: trace, L2;
    earth_polygon: zone, L2;
    earth_multi_polygon: zones, L2;
    earth_at_depth: at_depth, L2;
    earth_embedded: embedded, L2;
}

/// Its points are drawn from a box along the axes, so it is invariant only to within its confidence band.
#[test]
fn monte_carlo() {
    for (seed, norm) in seeds().zip([Norm::L2, Norm::L1, Norm::LInf].into_iter().cycle()) {
        let mut random = Random::new(seed);
        let inside = |[x, y, z]: [f64; 3]| (x.hypot(y) - 0.7).hypot(z) < 0.3;
        let torus = distdist::MonteCarlo::new(inside, [-1.0, -1.0, -0.3], [1.0, 1.0, 0.3], 10_000, seed).unwrap();
        let site = random.point();
        let subject = Subject::new(format!("seed {seed}"), prepare(&torus, site, norm));
        subject.is_consistent(&mut random);
        subject.agrees_with_sampler(&torus, site, norm, &mut random);
    }
}
