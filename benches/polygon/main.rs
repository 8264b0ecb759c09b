//! Polygons through the C interface, on one thread, beside the scalar baseline: `cargo bench -p distdist-benches`.

mod c_api;
mod clock;

use std::cell::LazyCell;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use c_api::Shape;
use criterion::Criterion;
use distdist_benches::cdf as baseline;
use serde_json::Value;

const RADII: usize = 1000;
const EARTH_KM: f64 = 6371.0;

/// Runs benchmarks and keeps their times, since Criterion does not compare one with another.
struct Bench {
    criterion: Criterion,
    table: Vec<String>,
}

impl Bench {
    /// The seconds per call in the quickest sample, which other processes disturb least. `None` if filtered out.
    fn time(&mut self, name: &str, mut work: impl FnMut()) -> Option<f64> {
        let mut best: Option<f64> = None;
        self.criterion.bench_function(name, |bencher| {
            work();
            bencher.iter_custom(|calls| {
                let start = clock::thread_time();
                (0..calls).for_each(|_| work());
                let elapsed = clock::thread_time() - start;
                best = Some(best.unwrap_or(f64::INFINITY).min(elapsed.as_secs_f64() / calls as f64));
                elapsed
            });
        });
        best
    }

    /// As [`time`](Self::time), with a row in the table. `remark` takes the time.
    fn report(&mut self, name: &str, work: impl FnMut(), remark: impl Fn(f64) -> String) {
        if let Some(seconds) = self.time(name, work) {
            self.table.push(format!("| {name} | {:.2} | {} |", 1e6 * seconds, remark(seconds)));
        }
    }
}

fn against(baseline: Option<f64>) -> impl Fn(f64) -> String + Copy {
    move |ours| {
        baseline.map_or_else(String::new, |baseline| format!("{:.1} times the baseline's speed", baseline / ours))
    }
}

/// The reference case `star-800`: its ring and site.
fn star_800() -> (Vec<[f64; 2]>, [f64; 2]) {
    let cases = include_str!("../../crates/distdist/tests/data/polygons.jsonl").lines();
    let mut cases = cases.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let case = cases.find(|case| case["name"] == "star-800").unwrap();
    serde_json::from_value(Value::from([case["shape"]["rings"][0].clone(), case["from"].clone()])).unwrap()
}

/// A star with evenly spaced spokes whose lengths are spread from 100 to 1,000, or from 990 if it is `smooth`.
fn star(vertices: usize, smooth: bool) -> Vec<[f64; 2]> {
    let vertex = |i: usize| {
        let radius = 1000.0 - if smooth { 10.0 } else { 900.0 } * (i as f64 * 0.618_033_988_749_895).fract();
        let (sin, cos) = (TAU * i as f64 / vertices as f64).sin_cos();
        [radius * cos, radius * sin]
    };
    (0..vertices).map(vertex).collect()
}

fn radii_across(ring: &[[f64; 2]], site: [f64; 2]) -> Vec<f64> {
    let farthest = ring.iter().map(|[x, y]| (x - site[0]).hypot(y - site[1])).fold(0.0, f64::max);
    (0..RADII).map(|i| farthest * (i as f64 + 0.5) / RADII as f64).collect()
}

fn against_baseline(bench: &mut Bench, name: &str, ring: &[[f64; 2]], site: [f64; 2]) {
    let (radii, mut want, mut got) = (radii_across(ring, site), vec![0.0; RADII], vec![0.0; RADII]);
    let plane = Shape::in_plane(ring);
    baseline(ring, site, &radii, &mut want);
    plane.distance_from(site).cdf(&radii, &mut got);
    assert!(got.iter().zip(&want).all(|(got, want)| (got - want).abs() < 1e-13));

    let profile =
        bench.time(&format!("{name}/1000 radii/baseline"), || baseline(ring, site, black_box(&radii), &mut want));
    let middle = &radii[RADII / 2..][..1];
    let single =
        bench.time(&format!("{name}/one radius/baseline"), || baseline(ring, site, black_box(middle), &mut want[..1]));

    // The same outline in km on a gnomonic map, which keeps edges straight. The baseline stays planar.
    let degrees = |[x, y]: [f64; 2]| [x.atan2(EARTH_KM), y.atan2(x.hypot(EARTH_KM))].map(f64::to_degrees);
    let earth = Shape::on_earth(&Vec::from_iter(ring.iter().copied().map(degrees)));
    for (surface, shape, site) in [("plane", &plane, site), ("sphere", &earth, degrees(site))] {
        let distance = shape.distance_from(site);
        let prepare = || drop(shape.distance_from(black_box(site)));
        bench.report(&format!("{name}/preparation/{surface}"), prepare, against(None));
        let one = || distance.cdf(black_box(middle), &mut got[..1]);
        bench.report(&format!("{name}/one radius/{surface}"), one, against(single));
        let mut whole = || shape.distance_from(black_box(site)).cdf(&radii, &mut got);
        bench.report(&format!("{name}/1000 radii with preparation/{surface}"), &mut whole, against(profile));
        vmath::for_each_level(|level| {
            if level == "AVX2" {
                bench.report(
                    &format!("{name}/1000 radii with preparation/{surface}, AVX2"),
                    &mut whole,
                    against(profile),
                );
            }
        });
    }
}

fn growth(bench: &mut Bench) {
    for vertices in [40, 400, 4000, 40_000, 400_000, 1_000_000] {
        let ring = star(vertices, false);
        let per_vertex = |seconds| format!("{:.2} ns a vertex", 1e9 * seconds / vertices as f64);
        // Left until the first, untimed call, so that a filtered run does not validate a million vertices.
        let distance = LazyCell::new(|| Shape::in_plane(&ring).distance_from([30.0, 40.0]));
        let one = || distance.cdf(black_box(&[500.0]), &mut [0.0]);
        bench.report(&format!("growth/one radius/{vertices}"), one, per_vertex);
        if vertices <= 40_000 {
            bench.report(&format!("growth/validation/{vertices}"), || drop(Shape::in_plane(&ring)), per_vertex);
        }
    }
}

fn main() {
    let criterion = Criterion::default().sample_size(20).nresamples(10_000).warm_up_time(Duration::from_millis(100));
    let criterion = criterion.measurement_time(Duration::from_millis(500)).configure_from_args();
    let mut bench = Bench { criterion, table: Vec::new() };
    let (ring, site) = star_800();
    against_baseline(&mut bench, "star-800", &ring, site);
    against_baseline(&mut bench, "round-40 from outside", &star(40, true), [1500.0, 400.0]);
    growth(&mut bench);
    bench.criterion.final_summary();
    println!("| Work | Time (µs) | |\n| --- | ---: | --- |\n{}", bench.table.join("\n"));
}
