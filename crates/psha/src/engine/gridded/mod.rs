//! Tables for smoothed seismicity, which docs/method.md describes.
//!
//! The hazard from an epicentre depends on where the site lies about it, and on the epicentre's rates. So it is tabulated
//! once, on rings about an epicentre, for all that make the same ruptures. A site shares each epicentre's rates among
//! the nodes where it lies, and multiplies those weights into the table.

mod layout;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;

pub(super) use layout::Layout;
pub(super) use table::{GridBuffers, GridTable};
pub(super) use tabulate::tabulate;
