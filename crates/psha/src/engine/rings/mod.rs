//! The ring path, which docs/method.md derives.
//!
//! A rupture's exceedance about a site is expanded in polynomials of distance times harmonics of azimuth, and a zone
//! is reduced to its moments against those functions, by integrals along its boundary. Sites that share their ground
//! multiply the moments into a [`Table`]; any other site has them [`Merged`] into quadrature weights.

mod azimuths;
mod basis;
mod expansion;
mod ledger;
mod merged;
mod moments;
mod stencil;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;

pub(super) use expansion::Expansion;
pub(super) use ledger::{Ledger, Rejected};
pub(super) use merged::Merged;
pub(super) use table::{Lookup, Table};
pub(super) use tabulate::Order;
