//! A program whose only dependency is `distdist-psha-io`. Its argument is the path of `ffi-tests/data/job.toml`.

use psha_io::{Job, ReadOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Half of the earthquakes exceed Cornell's median.
    let median = (-0.152 + 0.859 * 6.0 - 1.803 * 45_f64.ln()).exp();
    let options = ReadOptions::new().with_override("levels.PGA", format!("[{median}]"));
    let job = Job::read(std::env::args().nth(1).ok_or("no job was given")?, &options)?;
    assert!((job.calculation(1)?.curves(0..1)?.rates(0)[0] / 0.005 - 1.0).abs() < 1e-3);
    Ok(())
}
