//! Numbers as OpenQuake spells them. A map has millions, and the standard formatter takes ten times as long.

use std::io::Write;

/// 10^0 to 10^22: the powers of ten that a double holds exactly.
const POWERS: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 10.0;
        i += 1;
    }
    powers
};

/// Appends what C's `%.6E` gives.
pub(super) fn scientific(out: &mut Vec<u8>, value: f64) {
    if value == 0.0 {
        return out.extend_from_slice(b"0.000000E+00");
    }
    let Some((digits, exponent)) = seven_digits(value) else {
        return out.extend_from_slice(python_exponent(&format!("{value:.6E}"), 'E').as_bytes());
    };
    let digit = |number: u32, place: u32| b'0' + (number / place % 10) as u8;
    let (high, low, size) = (digits / 1000, digits % 1000, exponent.unsigned_abs());
    out.extend_from_slice(&[
        digit(high, 1000),
        b'.',
        digit(high, 100),
        digit(high, 10),
        digit(high, 1),
        digit(low, 100),
        digit(low, 10),
        digit(low, 1),
        b'E',
        if exponent < 0 { b'-' } else { b'+' },
        digit(size, 10),
        digit(size, 1),
    ]);
}

/// The leading digits and the exponent of a positive number of ordinary size, when they are beyond doubt.
fn seven_digits(value: f64) -> Option<(u32, i32)> {
    if !(1e-37..1e6).contains(&value) {
        return None;
    }
    // 1233 / 4096 is log10(2), so this is the decimal exponent or one less.
    let mut exponent = (((value.to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let shift = (6 - exponent) as usize;
    let mut scaled = value * POWERS[shift / 2] * POWERS[shift - shift / 2];
    if scaled >= 1e7 {
        (scaled, exponent) = (scaled * 0.1, exponent + 1);
    }
    let digits = nearest(scaled)? as u32;
    (1_000_000..10_000_000).contains(&digits).then_some((digits, exponent))
}

/// Rounds a product below 1e8 that is off by a few units in its last place, unless that could decide the rounding.
fn nearest(scaled: f64) -> Option<i64> {
    let rounded = (scaled + 0.5) as i64;
    ((scaled - rounded as f64).abs() < 0.5 - 1e-6).then_some(rounded)
}

/// Appends what C's `%.5f` gives, without the sign of a zero.
pub(super) fn coordinate(out: &mut Vec<u8>, value: f64) {
    let Some(units) = (value.abs() < 1e3).then(|| nearest(value.abs() * 1e5)).flatten() else {
        // Writing to a vector cannot fail.
        let _ = write!(out, "{value:.5}");
        return;
    };
    if value < 0.0 && units != 0 {
        out.push(b'-');
    }
    let digit = |place: i64| b'0' + (units / place % 10) as u8;
    out.extend([100_000_000, 10_000_000, 1_000_000].into_iter().filter(|&place| units >= place).map(digit));
    out.extend_from_slice(&[digit(100_000), b'.', digit(10_000), digit(1000), digit(100), digit(10), digit(1)]);
}

/// The shortest text that reads back as `value`, as Python writes it: `50.0`, `0.02`, `1e-05`.
pub(super) fn shortest(value: f64) -> String {
    python_exponent(&format!("{value:?}"), 'e')
}

/// Gives an exponent its sign and two digits.
fn python_exponent(text: &str, mark: char) -> String {
    match text.split_once(mark).and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => format!("{digits}{mark}{exponent:+03}"),
        None => text.to_owned(),
    }
}

/// Column labels with so many decimals, unless that would make two alike or one zero: then each is given in full.
pub(super) fn labels(values: &[f64], decimals: usize) -> Vec<String> {
    let fixed: Vec<String> = values.iter().map(|value| format!("{value:.decimals$}")).collect();
    let (zero, mut seen) = (format!("{:.decimals$}", 0.0), std::collections::BTreeSet::new());
    if fixed.iter().all(|label| *label != zero && seen.insert(label.as_str())) {
        fixed
    } else {
        values.iter().map(|&value| shortest(value)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(write: fn(&mut Vec<u8>, f64), value: f64) -> String {
        let mut out = Vec::new();
        write(&mut out, value);
        String::from_utf8(out).unwrap()
    }

    /// Evenly spread over [0, 1), by the golden ratio.
    fn fractions() -> impl Iterator<Item = f64> {
        (0..50_000).map(|i| (f64::from(i) * 0.618_033_988_749_895).fract())
    }

    #[test]
    fn scientific_agrees_with_the_standard_formatter() {
        let spread = fractions().map(|f| 10f64.powf(60.0 * f - 45.0));
        let edges = (-45..12).flat_map(|e| {
            let parse = move |digits| format!("{digits}e{e}").parse::<f64>().unwrap();
            ["1", "9.9999995", "9.99999949", "9.9999996", "1.0000005", "1.2345675"].map(parse)
        });
        for value in spread.chain(edges.flat_map(|v| [v.next_down(), v, v.next_up(), -v])) {
            assert_eq!(text(scientific, value), python_exponent(&format!("{value:.6E}"), 'E'), "{value:e}");
        }
    }

    #[test]
    fn coordinate_agrees_with_the_standard_formatter() {
        for value in fractions().map(|f| 2400.0 * f - 1200.5).chain([0.015625, 999.999999, 1e300, 13.123455]) {
            assert_eq!(text(coordinate, value), format!("{value:.5}"));
        }
        assert_eq!(text(coordinate, -1e-9), "0.00000");
    }

    #[test]
    fn spellings_are_those_of_c_and_python() {
        let got = [0.0, 1.0, 0.05851148, 1e-300].map(|value| text(scientific, value));
        assert_eq!(got, ["0.000000E+00", "1.000000E+00", "5.851148E-02", "1.000000E-300"]);
        assert_eq!([50.0, 0.02, 1e-4, 2.5e-5, 1e16].map(shortest), ["50.0", "0.02", "0.0001", "2.5e-05", "1e+16"]);
    }

    #[test]
    fn labels_stay_distinct() {
        assert_eq!(labels(&[0.1, 0.02], 6), ["0.100000", "0.020000"]);
        assert_eq!(labels(&[1e-8, 0.1], 7), ["1e-08", "0.1"]);
        assert_eq!(labels(&[0.1, 0.100_000_01], 7), ["0.1", "0.10000001"]);
    }
}
