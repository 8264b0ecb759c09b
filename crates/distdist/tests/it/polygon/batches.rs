//! A batch takes running sums and series where a single distance takes every edge directly.

use std::f64::consts::TAU;

use distdist::{Norm, Polygon, Rng, Shape, earth, seeded_rng};

fn uniform(rng: &mut impl Rng) -> f64 {
    f64::from(rng.next_u32()) / f64::from(u32::MAX)
}

fn star(rng: &mut impl Rng, size: f64) -> Vec<[f64; 2]> {
    let vertex = |i| {
        let (radius, (sin, cos)) = (size * (0.1 + 0.9 * uniform(rng)), (TAU * f64::from(i) / 24.0).sin_cos());
        [radius * cos, radius * sin]
    };
    (0..24).map(vertex).collect()
}

fn assert_batches_agree(shape: &dyn Shape, [x, y]: [f64; 2], rng: &mut impl Rng) {
    let distance = shape.distribution([x, y, 0.0], Norm::L2).unwrap();
    // Unsorted, with some beyond each end and some over 60 decades.
    let share = |i| if i % 4 == 0 { 1e-60_f64.powf(uniform(rng)) } else { 1.1 * uniform(rng) - 0.05 };
    let at: Vec<_> =
        (0..600).map(share).map(|share| distance.min() + share * (distance.max() - distance.min())).collect();
    let [mut cdf, mut sf, mut pdf] = [(); 3].map(|()| vec![0.0; at.len()]);
    distance.cdf_into(&at, &mut cdf);
    distance.sf_into(&at, &mut sf);
    distance.pdf_into(&at, &mut pdf);
    let tolerance = 2e-14 * distance.max() / (distance.max() - distance.min());
    for (i, &d) in at.iter().enumerate() {
        let errors = [cdf[i] - distance.cdf(d), sf[i] - distance.sf(d), cdf[i] + sf[i] - 1.0];
        assert!(errors.iter().all(|error| error.abs() <= tolerance), "{errors:?} from {x}, {y} at {d}");
        assert!((pdf[i] - distance.pdf(d)).abs() <= 1e-6 * pdf[i].max(1.0 / distance.max()), "from {x}, {y} at {d}");
    }
}

#[test]
fn in_the_plane_at_every_scale() {
    let mut rng = seeded_rng(2);
    for size in [1e-25, 1.0, 1e25] {
        let ring = star(&mut rng, size);
        for site in [[0.0, 0.0], ring[3], [0.4 * size, 0.3 * size], [3.0 * size, size], [1e4 * size, 0.0]] {
            assert_batches_agree(&Polygon::new(&ring).unwrap(), site, &mut rng);
        }
    }
}

#[test]
fn on_the_sphere_from_a_field_to_a_continent() {
    let mut rng = seeded_rng(3);
    for size in [1e-3, 1.0, 30.0, 88.0] {
        let ring = star(&mut rng, size);
        for site in [[0.0, 0.0], ring[3], [0.4 * size, 0.3 * size], [90.0, 0.0], [180.0, 0.01 * size], [130.0, 40.0]] {
            assert_batches_agree(&earth::Polygon::new(&ring).unwrap(), site, &mut rng);
        }
    }
}
