//! Why a command failed, and its exit status.

use std::fmt::Display;
use std::process::ExitCode;

use crate::console;

/// Why a command failed. Any error converts to bad input, so `?` works.
#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// The files, or the place to write them, are at fault: exit 1.
    pub(crate) fn input(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// The command line is at fault: exit 2.
    pub(crate) fn usage(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    pub(crate) fn report(self) -> ExitCode {
        self.message.lines().for_each(console::error);
        ExitCode::from(self.status)
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::input(error)
    }
}
