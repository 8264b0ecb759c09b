//! A program whose only dependency is `distdist`.

use distdist::{Distribution, Polygon};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let distance = Polygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?.distance_from([0.0, 0.0])?;
    assert!((distance.cdf(2.0) - std::f64::consts::PI / 6.0).abs() < 1e-14);
    Ok(())
}
