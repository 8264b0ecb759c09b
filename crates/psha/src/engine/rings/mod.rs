//! The ring path, which docs/method.md derives.
//!
//! A rupture's exceedance about a site is expanded in polynomials of distance times harmonics of azimuth, and a zone
//! is reduced to its moments against those functions, by integrals along its boundary. Sites with the same conditions
//! multiply the moments into a [`Table`]; any other site turns them into [`MergedWeights`] of quadrature.

mod azimuths;
mod basis;
mod expansion;
mod merged;
mod moments;
mod stencil;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;
mod weights;

pub(super) use expansion::Expansion;
pub(super) use merged::MergedWeights;
pub(super) use table::{Table, TableBuffers};
pub(super) use tabulate::Tabulation;
