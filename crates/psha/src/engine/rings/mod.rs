//! The ring path, which docs/method.md derives.
//!
//! A rupture's exceedance about a site is expanded in polynomials of distance times harmonics of azimuth, and a zone
//! is reduced to its moments against those functions, by integrals along its boundary. Sites that share their ground
//! multiply the moments into a [`Table`]; any other site has them [`MergedWeights`] into quadrature weights.

mod azimuths;
mod basis;
mod estimates;
mod expansion;
mod merged;
mod moments;
mod stencil;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;

pub(super) use estimates::{Rejected, RingEstimates};
pub(super) use expansion::Expansion;
pub(super) use merged::MergedWeights;
pub(super) use table::{Table, TableBuffers};
pub(super) use tabulate::Tabulation;
