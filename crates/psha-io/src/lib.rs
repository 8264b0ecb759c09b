//! Readers of hazard jobs and shapes, and writers of hazard results.

pub mod output;
