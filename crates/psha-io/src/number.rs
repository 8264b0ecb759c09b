//! Numbers as people and old programs write them.

use crate::Problem;
use crate::problem::quoted;

/// A finite number with a decimal point. A typographic minus and Fortran's `1.0D-3` are understood.
pub(crate) fn parse(text: &str) -> Result<f64, Problem> {
    let text = text.trim();
    match try_parse(text) {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(Problem::new(format!("{} is not a finite number", quoted(text)))),
        None if text.is_empty() => Err(Problem::new("a number is missing")),
        None if try_parse(&text.replacen(',', ".", 1)).is_some() => {
            Err(Problem::new(format!("{} is not a number: write it with a decimal point and no comma", quoted(text))))
        }
        None => Err(Problem::new(format!("{} is not a number", quoted(text)))),
    }
}

/// At most `limit` numbers, parted by white space and perhaps by commas too.
///
/// A comma between two digits could be a decimal comma, so it parts numbers only if one of them has a point.
pub(crate) fn parse_list(text: &str, limit: usize) -> Result<Vec<f64>, Problem> {
    let words = || {
        text.split_whitespace().flat_map(|word| {
            let parts = if word.contains('.') { usize::MAX } else { 1 };
            word.trim_matches(',').splitn(parts, ',').filter(|word| !word.is_empty())
        })
    };
    if text.len() > limit {
        crate::limits::check("numbers", words().count(), limit)?;
    }
    words().map(parse).collect()
}

/// Like [`parse`], but it lets infinities and NaN through and builds no message.
pub(crate) fn try_parse(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.replace(['\u{2212}', '\u{2013}'], "-").replace(['d', 'D'], "e").parse().ok())
}

/// A truth value in any of its usual spellings.
pub(crate) fn parse_flag(text: &str) -> Result<bool, Problem> {
    let text = text.trim();
    let among = |words: [&str; 7]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if among(["1", "true", "yes", "on", "t", "y", "1.0"]) {
        Ok(true)
    } else if among(["0", "false", "no", "off", "f", "n", "0.0"]) {
        Ok(false)
    } else {
        Err(Problem::new(format!("{} is neither true nor false", quoted(text))))
    }
}
