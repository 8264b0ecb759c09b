//! The norms, and the questions that a distribution answers for a whole array.

use distdist::{Distribution, Norm};
use libc::c_int;

use crate::boundary::numbers;
use crate::status::{Failure, Result};

/// Distance is |x| + |y|. For horizontal disks, polygons and lines, and a site in their plane.
pub const DISTDIST_NORM_L1: c_int = 1;
/// Distance is the ordinary one: Euclidean, or as a geographic shape defines it.
pub const DISTDIST_NORM_L2: c_int = 2;
/// Distance is the greater of |x| and |y|. For the same shapes as `DISTDIST_NORM_L1`.
pub const DISTDIST_NORM_LINF: c_int = 3;

/// What `distdist_distance_cdf` gives.
pub const DISTDIST_QUERY_CDF: c_int = 1;
/// What `distdist_distance_sf` gives.
pub const DISTDIST_QUERY_SF: c_int = 2;
/// What `distdist_distance_pdf` gives.
pub const DISTDIST_QUERY_PDF: c_int = 3;
/// What `distdist_distance_inverse_cdf` gives.
pub const DISTDIST_QUERY_INVERSE_CDF: c_int = 4;
/// What `distdist_distance_bins` gives.
pub const DISTDIST_QUERY_BINS: c_int = 5;

pub(super) fn to_norm(norm: c_int) -> Result<Norm> {
    match norm {
        DISTDIST_NORM_L1 => Ok(Norm::L1),
        DISTDIST_NORM_L2 => Ok(Norm::L2),
        DISTDIST_NORM_LINF => Ok(Norm::LInf),
        _ => Err(Failure::unknown("norm", norm, "DISTDIST_NORM_")),
    }
}

/// A question whose arguments have been checked.
pub(super) struct Query<'a> {
    query: c_int,
    at: &'a [f64],
}

impl Query<'_> {
    /// `n` is the number of answers.
    #[inline(always)]
    pub(super) unsafe fn new(query: c_int, at: *const f64, n: usize, name: &str) -> Result<Self> {
        if !(DISTDIST_QUERY_CDF..=DISTDIST_QUERY_BINS).contains(&query) {
            return Err(Failure::unknown("query", query, "DISTDIST_QUERY_"));
        }
        let at = unsafe { numbers(at, n.saturating_add((query == DISTDIST_QUERY_BINS && n > 0).into()), name) }?;
        let fault = match query {
            DISTDIST_QUERY_INVERSE_CDF => at.iter().position(|p| !(0.0..=1.0).contains(p)).zip(Some("outside [0, 1]")),
            DISTDIST_QUERY_BINS => (1..at.len()).find(|&i| at[i] < at[i - 1]).zip(Some("below the edge before it")),
            _ => None,
        };
        match fault {
            Some((i, cause)) => Err(Failure::argument(format!("`{name}[{i}]` is {}, which is {cause}", at[i]))),
            None => Ok(Self { query, at }),
        }
    }

    pub(super) fn answer(&self, distance: &dyn Distribution, out: &mut [f64]) {
        match self.query {
            DISTDIST_QUERY_CDF => distance.cdf_into(self.at, out),
            DISTDIST_QUERY_SF => distance.sf_into(self.at, out),
            DISTDIST_QUERY_PDF => distance.pdf_into(self.at, out),
            DISTDIST_QUERY_BINS => distance.bins_into(self.at, out),
            _ => out.iter_mut().zip(self.at).for_each(|(quantile, &p)| *quantile = distance.inverse_cdf(p)),
        }
    }

    /// The answer to a question that has one.
    #[inline(always)]
    pub(super) fn answer_one(&self, distance: &dyn Distribution) -> f64 {
        match self.query {
            DISTDIST_QUERY_CDF => distance.cdf(self.at[0]),
            DISTDIST_QUERY_SF => distance.sf(self.at[0]),
            DISTDIST_QUERY_PDF => distance.pdf(self.at[0]),
            _ => {
                let mut value = [0.0];
                self.answer(distance, &mut value);
                value[0]
            }
        }
    }
}
