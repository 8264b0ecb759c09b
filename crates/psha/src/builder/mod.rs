//! A job described step by step and in any order, as the interfaces to other languages need it.
//!
//! Each step checks what it can by itself, and changes nothing if it fails. Whether the parts fit together is checked
//! when they are built.
//!
//! ```
//! use psha::builder::{JobBuilder, SourceBuilder};
//! use psha::gmm::{self, Input, Measure};
//! use psha::{Change, Depths, Magnitudes, Settings, Site};
//!
//! let mut job = JobBuilder::new(Settings::new(50.0)?);
//! job.set_levels(Measure::Pga, &[0.001, 0.1])?;
//! job.set_sites(vec![Site::new([13.4, 42.3]), Site::new([13.6, 42.3])]);
//! job.set_site_condition(Input::Vs30, &[760.0, 300.0])?;
//! job.set_ground_motion(None, vec![(gmm::by_name("BooreAtkinson2008")?, 1.0)])?;
//!
//! let mut source = SourceBuilder::point("valley", [13.5, 42.4], Magnitudes::gutenberg_richter(0.05, 1.0, 5.0, 7.0)?);
//! source.set_depths(Depths::fixed(10.0)?);
//! job.add_source(source.build()?)?;
//! job.add_branch_set("mmax", &[(Change::SetMax(6.8), 0.5), (Change::SetMax(7.2), 0.5)])?;
//! job.branch_set("mmax")?.add_source("valley");
//!
//! let job = job.build()?;
//! assert!(job.warnings().is_empty());
//! let curves = job.calculation(1)?.curves(0..2)?;
//! // So near the source, almost every earthquake exceeds 0.001 g.
//! assert!((curves.rates(0)[0] - 0.05).abs() < 1e-3);
//! # Ok::<(), psha::Error>(())
//! ```

mod branch_set;
mod built;
mod job;
mod source;

pub use branch_set::BranchSetBuilder;
pub use built::BuiltJob;
pub use job::JobBuilder;
pub use source::SourceBuilder;
