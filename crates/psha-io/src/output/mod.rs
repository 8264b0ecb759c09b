//! Runs a job into a folder of result files, at once or in shards.

mod atomic;
mod error;
mod summary;

pub use atomic::write_file;
pub use error::Error;
pub use summary::{
    BinSummary, DesignLevel, DisaggregationSummary, Hazard, InputSummary, JobSummary, MapPoint, MeasureSummary,
    SiteSummary, SourceSummary, Summary, Target,
};
