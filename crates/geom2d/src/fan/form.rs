//! The sums that answer a query.

use super::{Cut, Query};

#[derive(Debug, Clone, Copy)]
pub(super) enum Form {
    Inside,
    Outside,
    Angle,
    InsideNear,
    AngleNear,
}

impl Form {
    /// Sums that hold for any centre.
    pub(super) fn far(query: Query) -> Self {
        match query {
            Query::Inside => Self::Inside,
            Query::Outside => Self::Outside,
            Query::Angle => Self::Angle,
        }
    }

    /// Sums for a centre outside the shape, whose angles add up to zero. Boundary beyond the circle then adds nothing,
    /// not even rounding, so a small overlap keeps its digits.
    pub(super) fn near(query: Query) -> Self {
        match query {
            Query::Inside => Self::InsideNear,
            Query::Outside => Self::Outside,
            Query::Angle => Self::AngleNear,
        }
    }

    #[inline(always)]
    pub(super) fn term(self, cut: Cut, sector: f64) -> f64 {
        match self {
            Self::Inside => sector.mul_add(cut.outer_angle, cut.inner),
            Self::Outside => (-sector).mul_add(cut.outer_angle, cut.outer),
            Self::Angle => cut.outer_angle,
            Self::InsideNear => (-sector).mul_add(cut.inner_angle, cut.inner),
            Self::AngleNear => -cut.inner_angle,
        }
    }
}

/// Compiles a body for each form and instruction set, so that each computes only what its form takes from a [`Cut`].
macro_rules! specialised {
    ($chosen:expr, |$form:ident| $body:expr) => {
        specialised!($chosen, $form, $body, Inside Outside Angle InsideNear AngleNear)
    };
    ($chosen:expr, $form:ident, $body:expr, $($variant:ident)*) => {
        match $chosen {
            $(Form::$variant => vmath::dispatch(
                #[inline(always)]
                || {
                    let $form = Form::$variant;
                    $body
                },
            ),)*
        }
    };
}
pub(super) use specialised;
