//! Readers of hazard jobs and shapes, and writers of hazard results.

mod context;
mod degrees;
mod hint;
mod job;
pub mod limits;
mod model_table;
mod native;
mod number;
mod openquake;
pub mod output;
mod problem;
pub mod shape;
mod sites;
mod table;
mod text;

pub use job::{Job, JobFormat, ReadOptions};
pub use model_table::read_model_table;
pub use problem::{Problem, Problems};
pub use text::InputFile;
