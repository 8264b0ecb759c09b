//! How a job is read.

/// Changes to a job that are made while it is read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    overrides: Vec<(String, String)>,
    skip_unsupported: bool,
}

impl ReadOptions {
    /// Reads a job as it is written.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a key this value, written as in the job's file, whatever the file says. The last value for a key holds.
    ///
    /// In a `job.ini` an empty value removes the key, and `tolerance` can be set beside OpenQuake's keys.
    #[must_use]
    pub fn with_override(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.overrides.push((key.into().trim().to_owned(), value.into().trim().to_owned()));
        self
    }

    /// Leaves out the sources that are not supported, where otherwise the job is refused. [`Job::skipped`] lists them.
    ///
    /// [`Job::skipped`]: crate::Job::skipped
    #[must_use]
    pub fn with_skip_unsupported(self, skip_unsupported: bool) -> Self {
        Self { skip_unsupported, ..self }
    }

    /// The keys that are overridden and their values, in order.
    pub fn overrides(&self) -> &[(String, String)] {
        &self.overrides
    }

    /// Whether unsupported sources are left out.
    pub fn skip_unsupported(&self) -> bool {
        self.skip_unsupported
    }
}
