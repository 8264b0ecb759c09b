//! Readers of hazard jobs and shapes, and writers of hazard results.

mod context;
mod hint;
pub mod limits;
mod number;
mod problem;
mod table;
mod text;

pub use problem::{Problem, Problems};
pub use text::InputFile;
