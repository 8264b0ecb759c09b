//! Compares the ring path with the direct path where the first is weakest: on a job's vertices and edges, and about
//! the maximum distance from its zones.
//!
//! `cargo bench -p distdist-benches --bench paths -- [SITES [JOB…]]`. The job is `jobs/zones/map.ini` by default.

use std::error::Error;
use std::path::Path;

use psha::{Calculation, Settings, Site};
use psha_io::{Job, ReadOptions};

/// Sites in a job that is too small for tables, and too large for the finer basis of a few sites.
const WITHOUT_TABLES: usize = 22;
/// The rate below which the tolerance is absolute.
const FLOOR: f64 = 5e-7;

/// Longitude and latitude at a distance and azimuth from a point.
fn travel([lon, lat]: [f64; 2], distance_km: f64, azimuth: f64) -> [f64; 2] {
    let ((sin, cos), (out, up)) = (lat.to_radians().sin_cos(), (distance_km / 6371.0).sin_cos());
    let (north, east) = (out * azimuth.cos(), out * azimuth.sin());
    [lon + east.atan2(cos * up - sin * north).to_degrees(), (sin * up + cos * north).asin().to_degrees()]
}

/// In turn: a vertex, a point of an edge, one near an edge, and one about the maximum distance from an edge.
fn awkward_sites(job: &Job, count: usize) -> Vec<Site> {
    let mut edges = Vec::new();
    for source in job.model().source_models().iter().flat_map(|model| model.sources()) {
        let reach_km = job.settings().maximum_distance(source.region()).at(source.magnitudes().max());
        edges.extend(source.outline().iter().flat_map(|line| line.windows(2)).map(|ends| (ends[0], ends[1], reach_km)));
    }
    let site = |i: usize| {
        // Multiples of irrational numbers spread evenly.
        let [edge, along, far, azimuth] =
            [2.0, 3.0, 5.0, 7.0].map(|prime: f64| (prime.sqrt() * (i + 1) as f64).fract());
        let (from, to, reach_km) = edges[(edge * edges.len() as f64) as usize];
        let (along, distance_km) =
            [(0.0, 0.0), (along, 0.0), (along, 40.0 * far), (along, reach_km * (0.8 + 0.4 * far))][i % 4];
        let on_edge = [0, 1].map(|axis| from[axis] + along * (to[axis] - from[axis]));
        Site::new(travel(on_edge, distance_km, azimuth * std::f64::consts::TAU))
            .with_conditions(*job.sites()[0].conditions())
    };
    (0..count).map(site).collect()
}

fn rates(job: &Job, sites: &[Site], mut settings: Settings) -> Result<Vec<Vec<f64>>, psha::Error> {
    settings.set_threads(0)?;
    let curves = Calculation::new(job.model(), job.levels().clone(), sites, settings)?.curves(0..sites.len())?;
    Ok(curves.sites().map(|site| curves.rates(site).to_vec()).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let count = arguments.next().map_or(Ok(300), |count| count.parse())?;
    let mut jobs: Vec<_> = arguments.map(Into::into).collect();
    if jobs.is_empty() {
        jobs.push(Path::new(env!("CARGO_MANIFEST_DIR")).join("jobs/zones/map.ini"));
    }
    let ways = [("Tables", usize::MAX), ("Merged weights", WITHOUT_TABLES), ("One site at a time", 1)];
    let mut errors = ways.map(|_| Vec::new());
    for path in jobs {
        let job = Job::read(&path, &ReadOptions::default())?;
        let (sites, tolerance) = (awkward_sites(&job, count), job.settings().tolerance());
        let mut direct = job.settings().clone();
        direct.use_direct_path_only();
        direct.set_tolerance(tolerance / 4.0)?;
        let reference = rates(&job, &sites, direct)?;
        for ((_, size), errors) in ways.iter().zip(&mut errors) {
            for (sites, reference) in sites.chunks(*size).zip(reference.chunks(*size)) {
                for (ours, reference) in rates(&job, sites, job.settings().clone())?.iter().zip(reference) {
                    let shares = ours.iter().zip(reference).map(|(a, b)| (a - b).abs() / (tolerance * (b + FLOOR)));
                    errors.push(shares.fold(0.0, f64::max));
                }
            }
        }
    }
    println!("Each site's worst level, as a share of the tolerance:\n");
    println!(
        "| Path | Sites | Median | 99th percentile | Worst | Sites above 1 |\n| --- | --- | --- | --- | --- | --- |"
    );
    for ((name, _), mut errors) in ways.into_iter().zip(errors).filter(|(_, errors)| !errors.is_empty()) {
        errors.sort_by(f64::total_cmp);
        let [median, most, worst] = [50, 99, 100].map(|percent| errors[(errors.len() - 1) * percent / 100]);
        let above = errors.iter().filter(|&&error| error > 1.0).count();
        println!("| {name} | {} | {median:.2} | {most:.2} | {worst:.2} | {above} |", errors.len());
    }
    Ok(())
}
