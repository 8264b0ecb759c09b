//! The errors of the hazard crates as statuses.

use psha::Error;

use super::callback::FAILED;
use crate::status::{
    DISTDIST_ERROR_ARGUMENT, DISTDIST_ERROR_CALLBACK, DISTDIST_ERROR_FILE, DISTDIST_ERROR_MODEL,
    DISTDIST_ERROR_UNSUPPORTED, Failure, distdist_status,
};

/// Of several problems, the first decides.
fn status(error: &Error) -> distdist_status {
    match error {
        Error::InSource { cause, .. } | Error::AtSite { cause, .. } => status(cause),
        Error::Several(problems) => problems.first().map_or(DISTDIST_ERROR_MODEL, status),
        Error::UnknownName { .. } => DISTDIST_ERROR_ARGUMENT,
        Error::UnsupportedMeasure { .. } => DISTDIST_ERROR_UNSUPPORTED,
        Error::Invalid { cause, .. } if cause.starts_with(FAILED) => DISTDIST_ERROR_CALLBACK,
        _ => DISTDIST_ERROR_MODEL,
    }
}

/// `psha` counts sites from 1, and C from 0.
fn message(error: &Error) -> String {
    match error {
        Error::AtSite { index, cause, .. } => format!("`sites[{index}]`: {cause}"),
        other => other.to_string(),
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(status(&error), error.problems().iter().map(message).collect::<Vec<_>>().join("\n"))
    }
}

impl From<psha_io::Problems> for Failure {
    fn from(problems: psha_io::Problems) -> Self {
        Self::new(DISTDIST_ERROR_FILE, problems)
    }
}
