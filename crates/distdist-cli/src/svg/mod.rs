//! Charts and maps as SVG text, for `cdf --plot` and the report.
//!
//! A run's whole time can be a few milliseconds, so this writes straight into one string.

mod axis;
mod chart;
mod map;
mod markup;
pub(crate) mod number;
mod projection;

pub(crate) use axis::Axis;
pub(crate) use chart::{Chart, Frame};
pub(crate) use map::Map;
pub(crate) use markup::{Path, Text, put, px};
pub(crate) use projection::{along_great_circles, half_turn};

/// The rules for the classes that charts and maps use.
pub(crate) const STYLE: &str = include_str!("style.css");

/// Distinct in print and to colour-blind readers.
pub(crate) const COLOURS: [&str; 6] = ["#1f5fa8", "#d55e00", "#009e73", "#a23b8f", "#b8860b", "#3aa6d9"];
