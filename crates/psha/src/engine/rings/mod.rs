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

pub(super) use expansion::Expansion;
pub(super) use ledger::{Ledger, Rejected};
pub(super) use merged::Merged;
pub(super) use table::{Lookup, Table};
pub(super) use tabulate::Order;

#[inline(always)]
pub(super) fn knob(name: &'static str, default: f64) -> f64 {
    static KNOBS: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = KNOBS.get_or_init(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect()
    });
    all.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}
