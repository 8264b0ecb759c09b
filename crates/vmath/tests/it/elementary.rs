//! Each function against `libm`, on every instruction set.

use std::f64::consts::{FRAC_PI_2, PI};

const EDGES: [f64; 17] = [
    0.0,
    5e-324,
    1e-323,
    1.5e-323,
    1e-310,
    f64::MIN_POSITIVE,
    1e-200,
    0.5,
    1.0,
    1.0 + f64::EPSILON,
    709.78,
    709.79,
    745.1,
    1.5e308,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

fn edges() -> impl Iterator<Item = f64> + Clone {
    EDGES.into_iter().flat_map(|x| [x, -x])
}

/// Points that fill an interval evenly without falling on round numbers.
fn spread(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..20_000).map(move |i| low + (high - low) * (f64::from(i) * 0.618_033_988_749_895).fract())
}

fn check<T: Copy + std::fmt::Debug>(inputs: impl Iterator<Item = T>, ours: impl Fn(T) -> f64, peer: impl Fn(T) -> f64) {
    let inputs: Vec<T> = inputs.collect();
    let mut first = None;
    vmath::for_each_level(|level| {
        let mut values = vec![0.0; inputs.len()];
        vmath::dispatch(
            #[inline(always)]
            || {
                for (value, &input) in values.iter_mut().zip(&inputs) {
                    *value = ours(input);
                }
            },
        );
        let first = first.get_or_insert_with(|| values.clone());
        for ((&input, got), best) in inputs.iter().zip(values).zip(first) {
            let want = peer(input);
            if want.is_nan() {
                assert!(got.is_nan(), "{level}: {input:?} gives {got}");
                continue;
            }
            let allowed = if want.is_infinite() { 0 } else { 3 };
            assert!(
                got.to_bits().abs_diff(want.to_bits()) <= allowed,
                "{level}: {input:?} gives {got:e}, not {want:e}"
            );
            assert_eq!(got.to_bits(), best.to_bits(), "{level} differs at {input:?}");
        }
    });
}

#[test]
fn ln() {
    let inputs = edges().chain(spread(0.5, 2.0)).chain(spread(-745.0, 709.0).map(f64::exp));
    check(inputs.chain(spread(1.0 - 1e-9, 1.0 + 1e-9)), vmath::ln, libm::log);
}

#[test]
fn exp() {
    check(edges().chain(spread(-2.0, 2.0)).chain(spread(-750.0, 715.0)), vmath::exp, libm::exp);
}

#[test]
fn tanh() {
    check(edges().chain(spread(-1.0, 1.0)).chain(spread(-25.0, 25.0)), vmath::tanh, libm::tanh);
}

#[test]
fn asin() {
    check(edges().chain(spread(-1.0, 1.0)).chain(spread(1.0 - 1e-9, 1.0)), vmath::asin, libm::asin);
}

#[test]
fn atan2() {
    let pairs = edges().flat_map(|y| edges().map(move |x| (y, x))).chain(spread(-PI, PI).map(f64::sin_cos));
    check(pairs, |(y, x)| vmath::atan2(y, x), |(y, x)| libm::atan2(y, x));
}

#[test]
fn sin_cos() {
    let inputs = || {
        let zeros = (0..1000).map(|k| f64::from(k) * FRAC_PI_2);
        edges().chain(spread(-7.0, 7.0)).chain(spread(-1e12, 1e12)).chain(zeros)
    };
    let in_range = |x: f64| if x.abs() <= 1e12 { x } else { f64::NAN };
    check(inputs(), |x| vmath::sin_cos(x).0, |x| libm::sin(in_range(x)));
    check(inputs(), |x| vmath::sin_cos(x).1, |x| libm::cos(in_range(x)));
}
