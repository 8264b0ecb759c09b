//! Binned distributions are held to what OpenQuake 3.26.2 gives for the same parameters, and continuous ones to integrals.

use super::*;

/// The number of bins and the first one's middle, then the rates of the first, the last and all.
type Digest = (usize, f64, [f64; 3]);

#[track_caller]
fn assert_digest(magnitudes: Result<Magnitudes, Error>, (count, first, rates): Digest) {
    let magnitudes = magnitudes.unwrap();
    let bins: Vec<_> = magnitudes.bins().collect();
    assert_eq!((bins.len(), bins[0].0), (count, first));
    for (got, want) in [bins[0].1, bins[count - 1].1, magnitudes.rate()].into_iter().zip(rates) {
        assert!((got / want - 1.0).abs() < 1e-8, "{got}, not {want}");
    }
}

#[test]
fn bounds_between_bins_are_rounded_as_in_openquake() {
    let law = |min, max, width| Magnitudes::binned_gutenberg_richter(3.3, 0.95, min, max, width);
    assert_digest(law(5.0, 7.0, 0.2), (10, 5.1, [1.257266240e-2, 2.451473788e-4, 3.503465533e-2]));
    assert_digest(law(4.5, 6.5, 0.2), (10, 4.7, [3.015971643e-2, 5.880676022e-4, 8.404228451e-2]));
    assert_digest(law(4.25, 7.25, 0.5), (6, 4.75, [7.044403359e-2, 2.970600265e-4, 1.057757490e-1]));
    assert_digest(law(5.05, 7.35, 0.1), (23, 5.05, [6.971156248e-3, 5.666368532e-5, 3.524959946e-2]));
    assert_digest(law(4.5, 7.5, 1.0), (3, 5.5, [3.150026722e-2, 3.965648688e-4, 3.543122020e-2]));
    assert_digest(law(5.0, 6.95, 0.1), (20, 5.05, [6.971156248e-3, 1.092206651e-4, 3.503465533e-2]));
    assert_digest(law(4.9, 7.1, 0.2), (10, 5.1, [1.257266240e-2, 2.451473788e-4, 3.503465533e-2]));
}

#[test]
fn branches_change_a_binned_law_as_in_openquake() {
    use Change::{SetAB, SetMax, ShiftB, ShiftMax};
    let law = Magnitudes::binned_gutenberg_richter(3.3, 1.0, 5.0, 6.9, 0.2).unwrap();
    assert_digest(law.changed(ShiftB(0.1)), (10, 5.1, [9.598158253e-3, 1.005050552e-4, 2.399755444e-2]));
    assert_digest(law.changed(ShiftB(-0.15)), (10, 5.1, [4.834132085e-3, 1.426653521e-4, 1.462621014e-2]));
    assert_digest(law.changed(ShiftB(0.6)), (10, 5.1, [2.903641254e-2, 3.827744649e-5, 5.565739674e-2]));
    assert_digest(law.changed(ShiftMax(0.3)), (11, 5.1, [5.027305981e-3, 5.027305981e-5, 1.353660817e-2]));
    assert_digest(law.changed(SetMax(7.5)), (13, 5.1, [7.363369032e-3, 2.931410011e-5, 1.990250443e-2]));
    assert_digest(law.changed(SetAB { a: 3.0, b: 0.8 }), (10, 5.1, [3.081690291e-2, 1.118894116e-3, 9.748811357e-2]));
    let twice = law.changed(ShiftB(0.1)).unwrap().changed(ShiftMax(-0.45));
    assert_digest(twice, (7, 5.1, [1.628665402e-2, 7.795282718e-4, 3.979701418e-2]));
}

#[test]
fn a_taper_is_as_in_openquake() {
    let law = |corner, max| Magnitudes::tapered_gutenberg_richter(4.0, 0.9, [6.0, corner, max], 0.25);
    assert_digest(law(7.0, 8.0), (8, 6.125, [1.657106477e-2, 1.693618737e-9, 3.856739237e-2]));
    // Far beyond both corners, where each law's own rates underflow.
    assert!(law(6.5, 11.0).unwrap().max() < 9.0);
    assert!(law(5.0, 8.0).unwrap_err().to_string().contains("corner"));
}

#[test]
fn youngs_coppersmith_is_as_in_openquake() {
    let by_rate = Magnitudes::youngs_coppersmith;
    assert_digest(by_rate(5.0, 1.0, 7.0, 0.005, 0.1), (23, 5.05, [5.022951525e-3, 1e-3, 2.903510808e-2]));
    assert_digest(by_rate(5.0, 0.9, 6.8, 0.005, 0.1), (21, 5.05, [2.823428827e-3, 1e-3, 1.953717917e-2]));
    assert_digest(by_rate(4.5, 1.1, 7.25, 0.001, 0.2), (15, 4.7, [1.088162232e-2, 4e-4, 2.851653245e-2]));
    assert_digest(by_rate(5.05, 1.0, 7.1, 0.002, 0.1), (23, 5.05, [2.529408527e-3, 4e-4, 1.374345176e-2]));
    assert_digest(by_rate(5.0, 1.0, 7.0, 0.002, 0.5), (5, 5.25, [6.679681639e-3, 2e-3, 1.345995061e-2]));
    let by_moment = Magnitudes::youngs_coppersmith_from_moment_rate;
    assert_digest(by_moment(5.0, 1.0, 7.0, 1e16, 0.1), (23, 5.05, [2.355047356e-4, 4.688572733e-5, 1.361332160e-3]));
    assert_digest(by_moment(4.6, 0.85, 6.55, 3e17, 0.2), (11, 4.7, [4.311975260e-2, 1.324058263e-2, 1.670306079e-1]));
}

/// The magnitudes and annual rates of a Gauss rule on each span of a continuous distribution.
fn nodes(magnitudes: &Magnitudes, minimum: f64, cuts: &[f64]) -> Vec<(f64, f64)> {
    let spans = Magnitudes::spans(&[magnitudes], minimum, cuts).into_iter();
    let nodes = spans.flat_map(|Span([from, to])| crate::numeric::gauss::between(from, to, 8));
    nodes.map(|(magnitude, weight)| (magnitude, weight * magnitudes.rate_at(magnitude, true))).collect()
}

fn moment_rate(magnitudes: &Magnitudes) -> f64 {
    nodes(magnitudes, 0.0, &[]).iter().map(|(m, rate)| rate * 10f64.powf(1.5 * m)).sum()
}

#[test]
fn shifts_keep_the_moment_rate_even_at_a_b_value_of_one_and_a_half() {
    let law = Magnitudes::gutenberg_richter(0.2, 1.0, 4.7, 7.3).unwrap();
    for change in [Change::ShiftB(0.5), Change::ShiftB(0.7), Change::ShiftB(-0.3), Change::ShiftMax(-0.4)] {
        let changed = law.changed(change).unwrap();
        assert_ne!(changed, law);
        assert!((moment_rate(&changed) / moment_rate(&law) - 1.0).abs() < 1e-12, "{change:?}");
    }
}

#[test]
fn nodes_of_a_continuous_law_have_its_rate_and_mean_on_each_side_of_a_cut() {
    let beta = 1.1 * LN_10;
    let law = Magnitudes::gutenberg_richter(0.3, 1.1, 4.6, 7.1).unwrap();
    let above = |m: f64| 0.3 * ((-beta * (m - 4.6)).exp() - (-beta * 2.5).exp()) / (1.0 - (-beta * 2.5).exp());
    let nodes = nodes(&law, 5.1, &[6.13]);
    for from in [5.1, 6.13] {
        let kept = || nodes.iter().filter(|node| node.0 > from);
        let rate: f64 = kept().map(|node| node.1).sum();
        assert!((rate / above(from) - 1.0).abs() < 1e-12 && (law.rate_from(from) / rate - 1.0).abs() < 1e-12);
        let mean = from + 1.0 / beta - (7.1 - from) / (beta * (7.1 - from)).exp_m1();
        assert!((kept().map(|(m, rate)| m * rate).sum::<f64>() / rate - mean).abs() < 1e-9);
    }
    assert!(Magnitudes::spans(&[&law], 7.1, &[]).is_empty());
}

#[test]
fn listed_magnitudes_are_sorted_and_merged_and_lose_empty_bins() {
    let listed = Magnitudes::arbitrary([(6.5, 0.25), (5.0, 0.0), (5.5, 1.0), (5.1 + 7.0 * 0.2, 0.5)]).unwrap();
    assert_eq!(listed.bins, [(5.5, 1.0), (6.5, 0.75)]);
    assert_eq!(Magnitudes::incremental(4.5, 1.0, &[0.0, 1.0, 0.75, 0.0]).unwrap(), listed);
}

#[test]
fn impossible_distributions_are_refused_with_the_cause() {
    let listed = Magnitudes::incremental(5.0, 0.1, &[0.1]).unwrap();
    let law = Magnitudes::gutenberg_richter(1.0, 1.0, 5.0, 7.0).unwrap();
    let cases = [
        (Magnitudes::gutenberg_richter(1.0, 1.0, 7.0, 5.0), "Mmin 7 is not below Mmax 5"),
        (Magnitudes::gutenberg_richter(f64::NAN, 1.0, 5.0, 7.0), "annual rate"),
        (Magnitudes::gutenberg_richter(1.0, -1.0, 5.0, 7.0), "b-value"),
        (Magnitudes::binned_gutenberg_richter(3.0, 1.0, 5.0, 5.1, 0.2), "less than one bin"),
        (Magnitudes::binned_gutenberg_richter(3.0, 1.0, 5.0, 7.0, 1e-300), "limit"),
        (Magnitudes::incremental(5.0, 0.1, &[0.1, -0.1]), "annual rate"),
        (Magnitudes::youngs_coppersmith(5.0, 1.0, 5.2, 0.01, 0.1), "less than one bin above Mmin"),
        (Magnitudes::youngs_coppersmith(5.0, 0.0, 7.0, 0.01, 0.1), "b-value"),
        (Magnitudes::youngs_coppersmith_from_moment_rate(5.0, 1.5, 7.0, 1e16, 0.1), "below 1.5"),
        (listed.changed(Change::ShiftB(0.1)), "only a Gutenberg-Richter"),
        (law.changed(Change::ShiftMax(-2.5)), "Mmin 5 is not below Mmax 4.5"),
        (law.changed(Change::ShiftB(-1.0)), "b-value"),
    ];
    for (result, cause) in cases {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message:?} lacks {cause:?}");
    }
}
