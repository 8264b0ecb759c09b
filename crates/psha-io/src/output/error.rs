//! Why results could not be computed, written or merged.

use std::io;
use std::path::{Path, PathBuf};

/// Why results could not be computed, written or merged.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file system refused.
    #[error("{}: cannot {action}: {source}", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What was tried, such as `write`.
        action: &'static str,
        /// The system's reason.
        source: io::Error,
    },
    /// A shard is damaged, is repeated, or does not belong with the others.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Shard {
        /// The shard's file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The shards to merge are not all there.
    #[error("{0}")]
    Incomplete(String),
    /// The hazard could not be computed.
    #[error(transparent)]
    Hazard(#[from] psha::Error),
}

impl Error {
    /// For `map_err`.
    pub(super) fn file(path: &Path, action: &'static str) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::File { path: path.to_owned(), action, source }
    }

    pub(super) fn shard(path: &Path, cause: impl Into<String>) -> Self {
        Self::Shard { path: path.to_owned(), cause: cause.into() }
    }
}
