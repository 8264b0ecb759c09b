//! The published models: one family a file, with its coefficients in CSV files beside it.
//!
//! Names of coefficients follow each paper.

mod boore_2014;
mod boore_atkinson_2008;
mod boore_atkinson_soil;
mod chiou_youngs;
mod chiou_youngs_2014;
mod cornell_1979;
mod sadigh_1997;

use super::CatalogueEntry;

/// In order of name.
pub(super) static ALL: &[CatalogueEntry] =
    &[boore_atkinson_2008::MODEL, boore_2014::MODEL, chiou_youngs_2014::MODEL, cornell_1979::MODEL, sadigh_1997::MODEL];

const ACTIVE_CRUST: &str = "active shallow crust";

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
