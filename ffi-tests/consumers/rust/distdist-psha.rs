//! A program whose only dependency is `distdist-psha`.

use psha::gmm::{Measure, by_name};
use psha::{Calculation, Depths, Levels, Magnitudes, Model, Ruptures, Settings, Site, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let magnitudes = Magnitudes::arbitrary([(6.0, 0.01)])?;
    let mut model = Model::new([Source::point("a", [0.0, 0.0], magnitudes, Depths::fixed(10.0)?, Ruptures::points())?]);
    model.set_ground_motion(None, [(by_name("Cornell1979")?, 1.0)])?;
    // Half of the earthquakes exceed Cornell's median.
    let median = (-0.152 + 0.859 * 6.0 - 1.803 * 35_f64.ln()).exp();
    let levels = Levels::new([(Measure::Pga, [median])])?;
    let calculation = Calculation::new(&model, levels, [Site::new([0.0, 0.0])], Settings::new(50.0)?)?;
    assert!((calculation.curves(0..1)?.rates(0)[0] / 0.005 - 1.0).abs() < 1e-3);
    Ok(())
}
