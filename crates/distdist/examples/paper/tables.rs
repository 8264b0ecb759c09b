//! The paper's two tables.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::hint::black_box;
use std::time::Instant;

use distdist::{Distribution, Polygon, Rng, Shape, seeded_rng};
use geom2d::reference;

use crate::Result;

const INSTANCES: usize = 50;

/// From the centre of the 1 × 0.8 rectangle: the whole circle, less the arcs beyond each pair of sides.
fn rectangle_density(d: f64) -> f64 {
    let beyond = |half_side: f64| 4.0 * (half_side / d).min(1.0).acos();
    d * (TAU - beyond(0.4) - beyond(0.5)) / 0.8
}

/// Table 1: the largest error in the density at N points, as printed, by Algorithm 5 here, and by `pdf`.
pub(crate) fn rectangle() -> Result<String> {
    let (ring, site) = ([[-0.5, -0.4], [0.5, -0.4], [0.5, 0.4], [-0.5, 0.4]], [0.0, 0.0]);
    let exact = Polygon::new(ring)?.distance_from(site)?;
    let mut table = "| N | Paper | Algorithm 5 | Exact density |\n| ---: | ---: | ---: | ---: |\n".to_owned();
    for (steps, printed) in [(10_000, 0.017), (20_000, 0.010), (50_000, 0.007), (100_000, 0.004)] {
        let (mut differenced, mut ours) = (0.0_f64, 0.0_f64);
        for [d, density] in reference::differenced_density(&geom2d::Polygon::new(ring)?, site, steps) {
            differenced = differenced.max((density - rectangle_density(d)).abs());
            ours = ours.max((exact.pdf(d) - rectangle_density(d)).abs());
        }
        table += &format!("| {steps} | {printed:.3} | {differenced:.4} | {ours:.0e} |\n");
    }
    Ok(table)
}

fn between(rng: &mut impl Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * (rng.next_u64() >> 11) as f64 / 2_f64.powi(53)
}

/// A quarter of the vertices in each quadrant, at random angles and at radii up to 1,000.
fn star(rng: &mut impl Rng, vertices: usize) -> Vec<[f64; 2]> {
    let mut angles: Vec<_> = (0..vertices).map(|i| FRAC_PI_2 * ((i % 4) as f64 + between(rng, 0.0, 1.0))).collect();
    angles.sort_by(f64::total_cmp);
    let vertex = |angle: f64| {
        let radius = between(rng, 0.0, 1000.0);
        [radius * angle.cos(), radius * angle.sin()]
    };
    angles.into_iter().map(vertex).collect()
}

/// The result, and the least time in µs of several runs, which leaves out interruptions.
fn timed(work: impl Fn() -> f64) -> (f64, f64) {
    let once = |_| {
        let start = Instant::now();
        black_box(black_box(&work)());
        start.elapsed().as_secs_f64() * 1e6
    };
    (work(), (0..10).map(once).fold(f64::INFINITY, f64::min))
}

/// Table 2: mean times for the area within one disk, and the largest differences from our area.
pub(crate) fn stars() -> Result<String> {
    let mut rng = seeded_rng(2);
    let mut table =
        "| Vertices | Triangulation (µs) | Algorithm 4 (µs) | Ours, first radius (µs) | Ours, each of 1,000 (µs) \
        | Triangulation − ours | Algorithm 4 − ours |\n"
            .to_owned();
    table += &("| ---: ".repeat(7) + "|\n");
    for vertices in [40, 100, 200, 320, 400, 600, 800] {
        let (mut times, mut gaps) = ([0.0; 4], [0.0_f64; 2]);
        for _ in 0..INSTANCES {
            let ring = star(&mut rng, vertices);
            let (center, radius) = ([(); 2].map(|()| between(&mut rng, -100.0, 100.0)), between(&mut rng, 50.0, 250.0));
            let (planar, zone) = (geom2d::Polygon::new(ring.clone())?, Polygon::new(ring)?);
            let radii: Vec<_> = (0..1000).map(|i| 50.0 + 0.2 * f64::from(i)).collect();
            let profile = |distance: distdist::Distance| {
                let mut values = [0.0; 1000];
                distance.cdf_into(&radii, &mut values);
                black_box(values)[0]
            };
            let runs = [
                timed(|| reference::triangulated_area(&planar.triangles(), center, radius)),
                timed(|| reference::disk_intersection_area(&planar, center, radius)),
                timed(|| zone.distance_from(center).map_or(f64::NAN, |distance| distance.cdf(radius) * zone.measure())),
                timed(|| zone.distance_from(center).map_or(f64::NAN, profile)),
            ];
            times.iter_mut().zip(runs).for_each(|(mean, (_, time))| *mean += time / INSTANCES as f64);
            for (largest, (area, _)) in gaps.iter_mut().zip(runs) {
                *largest = std::cmp::max_by(*largest, (area - runs[2].0).abs(), f64::total_cmp);
            }
        }
        let ([triangles, green, first, profile], [triangles_gap, green_gap]) = (times, gaps);
        table += &format!("| {vertices} | {triangles:.1} | {green:.1} | {first:.1} | {:.2} ", profile / 1000.0);
        table += &format!("| {triangles_gap:.0e} | {green_gap:.0e} |\n");
    }
    Ok(table)
}
