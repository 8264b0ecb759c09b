//! Why a shape or a site was refused.

use crate::Norm;

/// Why a shape or a site was refused. Rings, vertices, faces and parts are counted from zero.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is not finite, or is out of range.
    #[error("{what} is {value:?}, but must be {expected}")]
    #[non_exhaustive]
    Value {
        /// Which number.
        what: String,
        /// Its value.
        value: f64,
        /// The values allowed.
        expected: &'static str,
    },

    /// The input is wrong in a way that no other variant describes. Shapes from other crates can use it too.
    #[error("{0}")]
    Invalid(String),

    /// The shape, or the shape seen from this site, has no distribution in this norm.
    #[error(
        "the {norm} norm is not available for {shape}: it needs a horizontal disk, polygon or line, and a site in its plane"
    )]
    #[non_exhaustive]
    UnsupportedNorm {
        /// The norm asked for.
        norm: Norm,
        /// What it was asked of.
        shape: &'static str,
    },
}

impl Error {
    pub(crate) fn value(what: impl Into<String>, value: f64, expected: &'static str) -> Self {
        Self::Value { what: what.into(), value, expected }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }
}
