//! What can go wrong in setting up or running a hazard calculation.

use crate::gmm::{Input, Measure};
use crate::spelling::nearest_name;

/// Why an input was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside what makes sense.
    #[error("{cause}")]
    #[non_exhaustive]
    Invalid {
        /// Which value, and what is wrong with it.
        cause: String,
    },
    /// Nothing of this kind has this name.
    #[error("unknown {kind} {name:?}; the nearest is {nearest}")]
    #[non_exhaustive]
    UnknownName {
        /// What was looked for, such as "ground-motion model".
        kind: &'static str,
        /// The name that was given.
        name: String,
        /// The known name that is most like it.
        nearest: &'static str,
    },
    /// A ground-motion model does not predict this measure.
    #[error("{model} does not predict {measure}: it has {available}")]
    #[non_exhaustive]
    UnsupportedMeasure {
        /// The model's name.
        model: String,
        /// The measure that was asked for.
        measure: Measure,
        /// The measures that it does predict.
        available: String,
    },
    /// A ground-motion model reads a site parameter that was not given.
    #[error("{model} needs the site's {input}, which is not given")]
    #[non_exhaustive]
    MissingSiteParameter {
        /// The model's name.
        model: String,
        /// The parameter.
        input: Input,
    },
    /// A source does not fit the rest of the calculation.
    #[error("source {id:?}: {cause}")]
    #[non_exhaustive]
    InSource {
        /// The source's id.
        id: String,
        /// What is wrong.
        cause: Box<Self>,
    },
    /// A site does not fit the rest of the calculation. Messages count sites from 1.
    #[error("site {}: {cause}", index + 1)]
    #[non_exhaustive]
    AtSite {
        /// The site's index, from 0.
        index: usize,
        /// What is wrong.
        cause: Box<Self>,
    },
    /// More than one problem, shown one to a line.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
    Several(Vec<Self>),
}

impl Error {
    /// The value named `what` is refused because of `cause`.
    pub fn invalid(what: impl Into<String>, cause: impl Into<String>) -> Self {
        Self::Invalid { cause: format!("{}: {}", what.into(), cause.into()) }
    }

    pub(crate) fn in_source(id: &str, cause: Self) -> Self {
        Self::InSource { id: id.into(), cause: Box::new(cause) }
    }

    /// Succeeds if there are no problems.
    pub(crate) fn all(mut problems: Vec<Self>) -> Result<(), Self> {
        if problems.len() > 1 { Err(Self::Several(problems)) } else { problems.pop().map_or(Ok(()), Err) }
    }

    /// Each separate problem: those of [`Several`](Self::Several), or else this one.
    pub fn problems(&self) -> &[Self] {
        match self {
            Self::Several(problems) => problems,
            one => std::slice::from_ref(one),
        }
    }

    /// A model does not predict `measure`; `available` says what it does predict.
    pub fn unsupported_measure(model: impl Into<String>, measure: Measure, available: impl Into<String>) -> Self {
        Self::UnsupportedMeasure { model: model.into(), measure, available: available.into() }
    }

    pub(crate) fn unknown_name(kind: &'static str, name: &str, known: impl IntoIterator<Item = &'static str>) -> Self {
        let nearest = nearest_name(name, known).unwrap_or_default();
        // A file can hold a name of any length.
        Self::UnknownName { kind, name: name.chars().take(100).collect(), nearest }
    }
}
