//! The site amplification of Boore and Atkinson (2008), which Atkinson and Boore (2006) also use.

use crate::gmm::Measure;
use crate::gmm::coefficients::{Coverage, coefficients};
use crate::gmm::kernel::{blend, narrow, ramp};

coefficients!(TABLE: Row = "boore_atkinson_soil.csv", [blin, b1, b2]);

pub(super) const COVERAGE: &dyn Coverage = &TABLE;

/// The logarithm of the amplification relative to a Vs30 of 760 m/s.
#[derive(Clone, Copy, Default)]
pub(super) struct Soil {
    weak_motion: f32,
    slope: f32,
}

impl Soil {
    pub(super) fn new(measure: Measure, vs30: f64) -> Option<Self> {
        let c = TABLE.at(measure)?;
        let [soft, firm, rock] = [180f64.ln(), 300f64.ln(), 760f64.ln()];
        let ln_vs30 = vs30.ln();
        let slope = blend(c.b1, c.b2, ramp(ln_vs30, soft, firm)) * (1.0 - ramp(ln_vs30, firm, rock));
        let [weak_motion, slope] = narrow([c.blin * (ln_vs30 - rock) + slope * 0.6f64.ln(), slope]);
        Some(Self { weak_motion, slope })
    }

    /// Constant up to a rock PGA of 0.03 g and linear in ln PGA from 0.09 g, with a cubic that joins them smoothly.
    #[inline(always)]
    pub(super) fn at(&self, ln_rock_pga: f32) -> f32 {
        let (run, rise) = (3f32.ln(), 1.5f32.ln());
        let x = (ln_rock_pga - 0.03f32.ln()).max(0.0);
        let joint = x * x * ((3.0 * rise - run) / (run * run) - x * ((2.0 * rise - run) / (run * run * run)));
        self.weak_motion + self.slope * if x <= run { joint } else { x - (run - rise) }
    }
}
