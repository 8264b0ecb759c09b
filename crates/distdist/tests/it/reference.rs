//! Values from 60-digit arithmetic and more.

use std::sync::Arc;

use distdist::{
    Ball, Disk, Distribution, FloatingRupture, Polygon, Polyline, Segment, Shape, Solid, Surface, Union, earth,
};
use serde_json::Value;

fn list<T>(value: &Value, item: impl Fn(&Value) -> T) -> Vec<T> {
    value.as_array().unwrap().iter().map(item).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn point(value: &Value) -> [f64; 3] {
    [0, 1, 2].map(|i| value.get(i).map_or(0.0, number))
}

fn shape(value: &Value) -> Arc<dyn Shape> {
    let (center, radius) = (point(&value["center"]), || number(&value["radius"]));
    let points = |key| list(&value[key], point);
    let faces = || list(&value["faces"], |face| list(face, |i| number(i) as usize));
    let built: Arc<dyn Shape> = match value["shape"].as_str().unwrap() {
        "disk" => {
            Arc::new(Disk::with_normal(center, radius(), value.get("normal").map_or([0.0, 0.0, 1.0], point)).unwrap())
        }
        "ball" => Arc::new(Ball::new(center, radius()).unwrap()),
        "segment" => Arc::new(Segment::new(point(&value["a"]), point(&value["b"])).unwrap()),
        "polyline" => Arc::new(Polyline::new(points("points")).unwrap()),
        "polygon" => Arc::new(Polygon::new(list(&value["rings"][0], point)).unwrap()),
        "surface" => Arc::new(Surface::new(points("vertices"), faces()).unwrap()),
        "solid" => Arc::new(Solid::new(points("vertices"), faces()).unwrap()),
        "floating" => {
            let (top, [length, width, _]) = ([0, 1].map(|i| point(&value["top"][i])), point(&value["rupture"]));
            let metric = value["metric"].as_str().unwrap_or("rrup").parse().unwrap();
            let [dip, fault_width] = ["dip", "width"].map(|key| number(&value[key]));
            Arc::new(FloatingRupture::new(top, dip, fault_width, [length, width], metric).unwrap())
        }
        "circle" => Arc::new(earth::Circle::new(center, radius()).unwrap()),
        "trace" => Arc::new(earth::Trace::new(points("points")).unwrap()),
        "union" => Arc::new(match value.get("weights") {
            Some(weights) => Union::weighted(list(&value["parts"], shape), list(weights, number)).unwrap(),
            None => Union::new(list(&value["parts"], shape)).unwrap(),
        }),
        other => panic!("unknown shape {other}"),
    };
    match value.get("depth") {
        Some(depth) => Arc::new(earth::AtDepth::new(built, number(depth)).unwrap()),
        None => built,
    }
}

/// `allowed` takes a case, a column and the right value.
fn compare(cases: &str, allowed: impl Fn(&Value, &str, f64) -> f64) {
    let mut failures = Vec::new();
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let norm = case["norm"].as_str().unwrap_or("l2").parse().unwrap();
        let distance = shape(&case["shape"]).distribution(point(&case["from"]), norm).unwrap();
        for (i, d) in list(&case["at"], number).into_iter().enumerate() {
            for (column, got) in [("cdf", distance.cdf(d)), ("sf", distance.sf(d)), ("pdf", distance.pdf(d))] {
                let Some(want) = case[column][i].as_f64() else { continue };
                if got.is_nan() || (got - want).abs() > allowed(&case, column, want) {
                    failures.push(format!("{} {column}({d}) is {got:e}, not {want:e}", case["name"]));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_kind_of_shape_matches() {
    compare(include_str!("../data/shapes.jsonl"), |case, column, want| {
        number(&case["tolerance"]) * if column == "pdf" { 1.0 + want } else { 1.0 }
    });
}

/// The error is relative, in both tails and the density too, down to what is left of 32 digits in a far solid's sums.
#[test]
fn small_far_thin_and_nearly_centred_shapes_keep_their_digits() {
    compare(include_str!("../data/hard_shapes.jsonl"), |case, _, want| number(&case["relative"]) * want.abs() + 1e-21);
}
