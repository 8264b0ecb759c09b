//! Numbers as an engineer writes them.

/// With so many significant digits, trailing zeros included.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let text = match scientific.split_once('e').map(|(digits, exponent)| (digits, exponent.parse::<i32>())) {
        _ if value == 0.0 => "0".into(),
        Some((_, Ok(exponent @ -5..=8))) => format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize),
        Some((digits, Ok(exponent))) => format!("{}×{}", trimmed(digits), power_of_ten(exponent)),
        _ => scientific.replace("inf", "∞"),
    };
    text.replace('-', "−")
}

/// With at most so many significant digits.
pub(crate) fn brief(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    if text.contains('×') { text } else { trimmed(&text).into() }
}

/// With so many decimals, and no sign on a zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    if value < 0.0 && text.bytes().any(|digit| digit > b'0') { format!("−{text}") } else { text }
}

pub(crate) fn power_of_ten(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars().chain(exponent.to_string().chars().map(raise)).collect()
}

/// A longitude (axis 0) or latitude (axis 1) with its hemisphere, such as `12.5°E`.
pub(crate) fn degrees(value: f64, axis: usize) -> String {
    let value = if axis == 0 { value - 360.0 * (value / 360.0).round() } else { value };
    let text = format!("{:.5}", value.abs());
    match trimmed(&text) {
        neither @ ("0" | "180") => format!("{neither}°"),
        size => format!("{size}°{}", [['E', 'W'], ['N', 'S']][axis][usize::from(value < 0.0)]),
    }
}

fn trimmed(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_signed_properly() {
        let values = [0.36714, 0.099_96, -12.34, 1234.6, 2.5e-9, 0.0, f64::NEG_INFINITY];
        assert_eq!(values.map(|v| significant(v, 3)), ["0.367", "0.100", "−12.3", "1235", "2.5×10⁻⁹", "0", "−∞"]);
        assert_eq!([0.1, 100.0, 1e10].map(|v| brief(v, 3)), ["0.1", "100", "1×10¹⁰"]);
        assert_eq!([-0.001, -0.25].map(|v| fixed(v, 2)), ["0.00", "−0.25"]);
        assert_eq!([12.5, 181.0, -180.0, 360.0].map(|v| degrees(v, 0)), ["12.5°E", "179°W", "180°", "0°"]);
    }
}
