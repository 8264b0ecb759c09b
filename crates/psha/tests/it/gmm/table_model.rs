//! Models given as tables.

use psha::gmm::{GroundMotionModel, Input, Measure, Needs, TableModel, TableRow};

use super::Scenario;

/// Linear in magnitude, ln distance and ln period, so that interpolation reproduces it.
fn law(period_s: f64, magnitude: f64, km: f64) -> [f64; 2] {
    let (t, r) = (period_s.ln(), km.ln());
    [-3.0 + 0.9 * magnitude - (2.0 - 0.1 * magnitude) * r - 0.7 * t, 1.0 - 0.05 * magnitude + 0.01 * r + 0.02 * t]
}

fn rows(measure: Measure, period_s: f64, magnitudes: &[f64], distances_km: &[f64]) -> Vec<TableRow> {
    let row = |magnitude, km| {
        let [ln_median, sigma] = law(period_s, magnitude, km);
        TableRow::new(measure, magnitude, km, ln_median.exp(), sigma)
    };
    distances_km.iter().flat_map(|&km| magnitudes.iter().map(move |&magnitude| row(magnitude, km))).collect()
}

fn model() -> TableModel {
    let all = [
        rows(Measure::Sa(2.0), 2.0, &[8.0, 4.0, 6.5], &[300.0, 2.0, 40.0]),
        rows(Measure::Pgv, 0.5, &[5.0, 7.0], &[2.0, 200.0]),
        rows(Measure::Sa(0.1), 0.1, &[5.0, 6.0, 7.0], &[2.0, 10.0, 50.0, 200.0]),
        rows(Measure::Pga, 0.01, &[5.0, 7.5], &[2.0, 250.0]),
    ];
    TableModel::new("law", Input::Repi, all.concat()).unwrap()
}

fn predict(model: &TableModel, measure: Measure, magnitude: f64, distances_km: &[f64]) -> Vec<[f64; 2]> {
    let scenario = Scenario([0.0; 18]).with_magnitude(magnitude);
    let places: Vec<_> = distances_km.iter().map(|&km| scenario.with(Input::Repi, km)).collect();
    scenario.predict_at(model, measure, &places).unwrap()
}

#[track_caller]
fn assert_close(actual: [f64; 2], expected: [f64; 2]) {
    assert!(actual.iter().zip(expected).all(|(a, e)| (a - e).abs() < 1e-12), "{actual:?} is not {expected:?}");
}

#[test]
fn interpolation_reproduces_a_log_linear_law() {
    let (model, distances_km) = (model(), [77.0, 2.0, 3.3, 200.0, 10.0, 45.0]);
    let spectral = [0.1, 0.37, 2.0].map(|period_s| (Measure::Sa(period_s), period_s));
    for (measure, period_s) in spectral.into_iter().chain([(Measure::Pga, 0.01), (Measure::Pgv, 0.5)]) {
        for magnitude in [5.0, 5.3, 6.0, 6.9, 7.0] {
            for (actual, km) in predict(&model, measure, magnitude, &distances_km).into_iter().zip(distances_km) {
                assert_close(actual, law(period_s, magnitude, km));
            }
        }
    }
}

#[test]
fn each_interval_uses_its_own_rows_and_the_median_never_grows_beyond_the_last() {
    let nodes = [(0.0, 0.5), (10.0, 0.125), (40.0, 0.5)];
    let sizes = [(5.0, 1.0), (6.0, 4.0), (7.0, 1.0)];
    let rows = sizes.map(|(m, size)| nodes.map(|(km, median)| TableRow::new(Measure::Pga, m, km, size * median, 0.6)));
    let model = TableModel::new("peaked", Input::Repi, rows.concat()).unwrap();
    for magnitude in [5.5, 6.5] {
        let values = predict(&model, Measure::Pga, magnitude, &[20.0, 5.0, 0.0, 1e300, 10.0]);
        for (actual, median) in values.into_iter().zip([0.5f64, 0.5, 1.0, 1.0, 0.25]) {
            assert_close(actual, [median.ln(), 0.6]);
        }
    }
}

#[test]
fn beyond_the_table_the_median_keeps_its_slope_and_sigma_its_value() {
    let values = predict(&model(), Measure::Sa(0.1), 7.8, &[0.0, 900.0]);
    assert_close(values[0], [law(0.1, 7.8, 2.0)[0], law(0.1, 7.0, 2.0)[1]]);
    assert_close(values[1], [law(0.1, 7.8, 900.0)[0], law(0.1, 7.0, 200.0)[1]]);
}

#[test]
fn a_table_tells_its_range() {
    let model = model();
    assert_eq!(model.needs(), Needs::of(&[Input::Repi]));
    assert_eq!((model.validity().magnitudes(), model.validity().max_distance_km()), (5.0..=7.0, 200.0));
    assert_eq!(model.magnitude_kinks(Measure::Sa(1.0)), [4.0, 5.0, 6.0, 6.5, 7.0, 8.0]);
    let refusal = model.check_measure(Measure::Sa(0.05)).unwrap_err().to_string();
    assert_eq!(refusal, "law does not predict SA(0.05): it has PGA, PGV, SA from 0.1 to 2 s");
}

#[test]
fn unsound_tables_are_refused() {
    let good = rows(Measure::Pga, 0.01, &[5.0, 7.0], &[2.0, 200.0]);
    let plus = |row| [&good[..], &[row]].concat();
    let cases = [
        (Input::Rx, good.clone(), "not rx"),
        (Input::Rrup, Vec::new(), "no rows"),
        (Input::Rrup, good[..2].to_vec(), "at least two magnitudes and two distances"),
        (Input::Rrup, good[..3].to_vec(), "no row for magnitude 7 at 200 km"),
        (Input::Rrup, plus(good[1]), "two rows for magnitude 7 at 2 km"),
        (Input::Rrup, plus(TableRow::new(Measure::Pga, 7.0 + 1e-12, 2.0, 0.1, 0.5)), "differ only by rounding"),
        (Input::Rrup, plus(TableRow::new(Measure::Pga, f64::NAN, 2.0, 0.1, 0.5)), "row 5: magnitude"),
        (Input::Rrup, plus(TableRow::new(Measure::Sa(0.0), 5.0, 2.0, 0.1, 0.5)), "row 5: period"),
    ];
    for (distance, rows, expected) in cases {
        let message = TableModel::new("bad", distance, rows).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
