//! The published models: one family a file, with its coefficients in CSV files beside it.
//!
//! Names of coefficients follow each paper.

mod abrahamson_2014;
mod abrahamson_2015;
mod akkar_2014;
mod akkar_bommer_2010;
mod atkinson_boore_2006;
mod boore_2014;
mod boore_atkinson_2008;
mod boore_atkinson_soil;
mod campbell_bozorgnia_2014;
mod cauzzi_2014;
mod chiou_youngs;
mod chiou_youngs_2008;
mod chiou_youngs_2014;
mod cornell_1979;
mod kotha_2020;
mod sadigh_1997;
mod toro_2002;
mod walling;
mod youngs_1997;
mod zhao_2006;

pub(super) use kotha_2020::LAST_REGION;

use super::{CatalogueEntry, Measure};

/// In order of name.
pub(super) static ALL: &[CatalogueEntry] = &[
    abrahamson_2014::MODEL,
    abrahamson_2015::INTERFACE_MODEL,
    abrahamson_2015::SLAB_MODEL,
    akkar_bommer_2010::MODEL,
    akkar_2014::REPI_MODEL,
    akkar_2014::RHYPO_MODEL,
    akkar_2014::RJB_MODEL,
    atkinson_boore_2006::MODEL,
    boore_atkinson_2008::MODEL,
    boore_2014::MODEL,
    campbell_bozorgnia_2014::MODEL,
    cauzzi_2014::MODEL,
    chiou_youngs_2008::MODEL,
    chiou_youngs_2014::MODEL,
    cornell_1979::MODEL,
    kotha_2020::MODEL,
    sadigh_1997::MODEL,
    toro_2002::MODEL,
    youngs_1997::INTERFACE_MODEL,
    youngs_1997::SLAB_MODEL,
    zhao_2006::CRUST_MODEL,
    zhao_2006::INTERFACE_MODEL,
    zhao_2006::SLAB_MODEL,
];

const ACTIVE_CRUST: &str = "active shallow crust";
const STABLE_CRUST: &str = "stable continental crust";
const INTERFACE: &str = "subduction interface";
const SLAB: &str = "subduction intraslab";

/// What to add to the logarithm of a motion in cm/s² or cm/s to put it in the measure's unit.
fn ln_unit_from_cm(measure: Measure) -> f64 {
    if measure == Measure::Pgv { 0.0 } else { -980.665f64.ln() }
}

/// The factor on ln median at a period beyond a paper's last, given each such period and its divisor.
///
/// The SHARE project carried three models to 4 s by repeating their last row. OpenQuake then divides the logarithm of
/// the median, not the median, at exactly those periods, and models built with it rely on the same numbers.
fn share_extension(measure: Measure, divisors: &[(f64, f64)]) -> f64 {
    divisors.iter().find(|(period_s, _)| measure == Measure::Sa(*period_s)).map_or(1.0, |(_, divisor)| 1.0 / divisor)
}

/// The coefficient for a style of faulting, where a rake within `margin_deg` of horizontal, inclusive, is strike-slip.
fn by_style(rake_deg: f64, margin_deg: f64, [strike_slip, normal, reverse]: [f64; 3]) -> f64 {
    if rake_deg.abs() <= margin_deg || rake_deg.abs() >= 180.0 - margin_deg {
        strike_slip
    } else if rake_deg < 0.0 {
        normal
    } else {
        reverse
    }
}
