//! The paper's densities, with its errata corrected, against the closed form for a square.

use std::f64::consts::PI;

use geom2d::Polygon;
use geom2d::reference::{differenced_density, differenced_density_in_space};

/// A square of side 2 seen from its centre, at `height`. The first step begins at the inscribed circle.
fn assert_first_step(density: &[[f64; 2]], height: f64) {
    let (least, most) = (1_f64.hypot(height), 2_f64.sqrt().hypot(height));
    let step = (most - least) / 100.0;
    let radius = ((least + step).powi(2) - height * height).sqrt();
    let segment = radius * radius * radius.recip().acos() - (radius * radius - 1.0).sqrt();
    let gain = (PI * radius * radius - 4.0 * segment - PI) / 4.0;
    assert_eq!(density.len(), 99);
    assert!((density[0][0] - (least + step)).abs() < 1e-14 && (density[0][1] - gain / step).abs() < 1e-10);
}

#[test]
fn algorithm_5_starts_from_the_inscribed_disk() {
    let square = Polygon::new([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]).unwrap();
    assert_first_step(&differenced_density(&square, [0.0, 0.0], 100), 0.0);
}

#[test]
fn algorithm_6_divides_by_its_own_step_and_may_start_in_line() {
    let ring = [[-1.0, -1.0], [0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[u, v]| [u, 0.6 * v, 0.8 * v]);
    assert_first_step(&differenced_density_in_space(&ring, [0.0, -4.0, 3.0], 100).unwrap(), 5.0);
}
