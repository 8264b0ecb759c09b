//! Values from 60-digit arithmetic and more, on every instruction set, one distance at a time and in a batch.

use std::sync::Arc;

use distdist::{Distribution, Norm, Polygon, Shape, earth};
use serde_json::Value;

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap_or(f64::NAN)).collect()
}

fn distribution(case: &Value) -> Box<dyn Distribution> {
    let rings = |key| serde_json::from_value::<Vec<Vec<[f64; 2]>>>(case["shape"][key].clone());
    let mut shape: Arc<dyn Shape> = match (rings("rings"), rings("coordinates")) {
        (Ok(rings), _) => Arc::new(Polygon::with_holes(&rings[0], &rings[1..]).unwrap()),
        (_, rings) => Arc::new(rings.map(|rings| earth::Polygon::with_holes(&rings[0], &rings[1..])).unwrap().unwrap()),
    };
    if let Some(depth_km) = case["depth"].as_f64() {
        shape = Arc::new(earth::AtDepth::new(shape, depth_km).unwrap());
    }
    let site = numbers(&case["from"]);
    shape.distribution([site[0], site[1], 0.0], Norm::L2).unwrap()
}

fn compare(cases: &str) {
    type One = fn(&dyn Distribution, f64) -> f64;
    type Many = fn(&dyn Distribution, &[f64], &mut [f64]);
    let columns: [(&str, One, Many); 3] = [
        ("cdf", |d, at| d.cdf(at), |d, at, out| d.cdf_into(at, out)),
        ("sf", |d, at| d.sf(at), |d, at, out| d.sf_into(at, out)),
        ("pdf", |d, at| d.pdf(at), |d, at, out| d.pdf_into(at, out)),
    ];
    let mut failures = Vec::new();
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let (at, tolerance) = (numbers(&case["at"]), case["tolerance"].as_f64().unwrap());
        let densities = numbers(&case["pdf"]);
        let peak = densities.iter().copied().fold(0.0, f64::max);
        vmath::for_each_level(|level| {
            let distance = distribution(&case);
            let filler = (0..300).map(|i| distance.min() + (distance.max() - distance.min()) * f64::from(i) / 299.0);
            let batch: Vec<f64> = at.iter().copied().chain(filler).collect();
            for (column, one, many) in columns.into_iter().filter(|(column, ..)| case[column].is_array()) {
                let mut values = vec![0.0; batch.len()];
                many(distance.as_ref(), &batch, &mut values);
                for (i, (want, value)) in numbers(&case[column]).into_iter().zip(values).enumerate() {
                    // A tail of size q lies within about √q of its end, so the error shrinks by that much, down to what
                    // rounding the distance costs.
                    let (at, tail) = (at[i], tolerance * (10.0 * want.sqrt()).min(1.0));
                    let rounding = 2.0 * f64::EPSILON * at * densities[i].max(0.0);
                    let allowed = if column == "pdf" { 1e4 * tolerance * peak } else { tail + rounding };
                    for got in [one(distance.as_ref(), at), value] {
                        if got.is_nan() || (got - want).abs() > allowed {
                            failures
                                .push(format!("{} on {level}: {column}({at}) is {got:e}, not {want:e}", case["name"]));
                        }
                    }
                }
            }
        });
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn ordinary_polygons_match() {
    compare(include_str!("../../data/polygons.jsonl"));
}

#[test]
fn small_far_thin_and_huge_polygons_keep_their_digits() {
    compare(include_str!("../../data/hard_polygons.jsonl"));
}
