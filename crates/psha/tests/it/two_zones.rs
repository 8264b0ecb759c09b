//! A small model whose hazard a plain sum over a fine grid gives: a disk about the origin and one point, under Cornell's
//! model.

use std::f64::consts::{LN_10, SQRT_2};
use std::sync::Arc;

use distdist::{Disk, Point};
use psha::gmm::{self, Measure};
use psha::{Calculation, Depths, Levels, Magnitudes, Model, Ruptures, Settings, Site, Source};

pub(crate) const YEARS: f64 = 50.0;
pub(crate) const LEVELS: [f64; 5] = [0.02, 0.05, 0.1, 0.2, 0.4];
pub(crate) const SIGMA: f64 = 0.57;
const FAULT: [(f64, f64); 2] = [(6.5, 0.004), (7.2, 0.001)];

pub(crate) fn sources() -> [Source; 2] {
    let disk = Arc::new(Disk::new([0.0, 0.0], 60.0).unwrap());
    let small = Magnitudes::gutenberg_richter(0.02, 1.0, 5.0, 6.5).unwrap();
    let (point, large) = (Arc::new(Point::new([40.0, 0.0]).unwrap()), Magnitudes::arbitrary(FAULT).unwrap());
    [
        Source::shape("disk", disk, small, Depths::fixed(8.0).unwrap(), Ruptures::points()).unwrap(),
        Source::shape("fault", point, large, Depths::fixed(30.0).unwrap(), Ruptures::points()).unwrap(),
    ]
}

pub(crate) fn with_cornell(mut model: Model) -> Model {
    model.set_ground_motion(None, [(gmm::by_name("Cornell1979").unwrap(), 1.0)]).unwrap();
    model
}

pub(crate) fn settings(truncation: Option<f64>) -> Settings {
    let mut settings = Settings::new(YEARS).unwrap();
    settings.set_truncation(truncation).unwrap();
    settings
}

pub(crate) fn levels() -> Levels {
    Levels::new([(Measure::Pga, LEVELS)]).unwrap()
}

/// The model's hazard at the origin.
pub(crate) fn calculation(settings: Settings) -> Calculation {
    Calculation::new(&with_cornell(Model::new(sources())), levels(), [Site::new([0.0, 0.0])], settings).unwrap()
}

/// One cell of the grid, as seen from the origin.
pub(crate) struct Quake {
    pub(crate) source: &'static str,
    pub(crate) magnitude: f64,
    pub(crate) distance_km: f64,
    pub(crate) rate: f64,
}

/// Cells end at every multiple of 0.025 in magnitude and of 0.1 km in distance.
pub(crate) fn quakes() -> Vec<Quake> {
    let mut quakes: Vec<Quake> =
        FAULT.map(|(magnitude, rate)| Quake { source: "fault", magnitude, distance_km: 50.0, rate }).into();
    let above = |m: f64| 0.02 * (-LN_10 * (m - 5.0)).exp() / (1.0 - 10f64.powf(-1.5));
    let within = |r: f64| ((r * r - 64.0) / 3600.0).min(1.0);
    for magnitude in (0..60).map(|i| 5.0125 + 0.025 * f64::from(i)) {
        for distance_km in (0..526).map(|i| 8.05 + 0.1 * f64::from(i)) {
            let share = within(distance_km + 0.05) - within(distance_km - 0.05);
            let rate = (above(magnitude - 0.0125) - above(magnitude + 0.0125)) * share;
            quakes.push(Quake { source: "disk", magnitude, distance_km, rate });
        }
    }
    quakes
}

impl Quake {
    /// How many standard deviations a level lies above the median.
    pub(crate) fn epsilon(&self, level: f64) -> f64 {
        (level.ln() + 0.152 - 0.859 * self.magnitude + 1.803 * (self.distance_km + 25.0).ln()) / SIGMA
    }

    pub(crate) fn exceeding(&self, level: f64, truncation: Option<f64>) -> f64 {
        self.rate * tail(self.epsilon(level), truncation)
    }
}

/// The probability above `epsilon` of a standard normal distribution, which may be truncated.
pub(crate) fn tail(epsilon: f64, truncation: Option<f64>) -> f64 {
    let (normal, cut) = (|x: f64| 0.5 * libm::erfc(x / SQRT_2), truncation.unwrap_or(f64::INFINITY));
    (normal(epsilon.clamp(-cut, cut)) - normal(cut)) / (1.0 - 2.0 * normal(cut))
}

pub(crate) fn rate(level: f64, truncation: Option<f64>) -> f64 {
    quakes().iter().map(|quake| quake.exceeding(level, truncation)).sum()
}

pub(crate) fn probability(rate: f64) -> f64 {
    -(-rate * YEARS).exp_m1()
}

/// The level at which a falling curve has this value, by bisection.
pub(crate) fn root(curve: impl Fn(f64) -> f64, target: f64) -> f64 {
    let (mut low, mut high) = (1e-6_f64, 100.0_f64);
    while high / low > 1.0 + 1e-5 {
        let middle = (low * high).sqrt();
        *(if curve(middle) >= target { &mut low } else { &mut high }) = middle;
    }
    low
}

/// Within the default tolerance.
#[track_caller]
pub(crate) fn assert_close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-3 * want.abs(), "{got}, not {want}");
}
