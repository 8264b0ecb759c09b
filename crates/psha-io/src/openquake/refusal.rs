//! Why a source could not be read.

use std::fmt::Display;

use super::xml::Element;
use crate::Problem;

#[derive(Clone, Debug)]
pub(super) enum Refusal {
    /// The source is wrong. No option passes over that, unless it is a fault.
    Broken(Problem),
    /// OpenQuake could run the source. It can be left out on request.
    Unsupported(Problem),
    /// The job is at fault, so the problem is reported once however many sources meet it.
    OfJob(Problem),
}

impl Refusal {
    pub(super) fn unsupported(element: Element<'_>, feature: impl Display) -> Self {
        Self::Unsupported(element.problem(format!("{feature} is not supported")))
    }

    /// For what cannot be left out.
    pub(super) fn into_problem(self) -> Problem {
        let (Self::Broken(problem) | Self::Unsupported(problem) | Self::OfJob(problem)) = self;
        problem
    }
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self::Broken(problem)
    }
}
