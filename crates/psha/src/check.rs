//! The checks that constructors share. Each refuses NaN.

use std::ops::RangeInclusive;

use crate::error::Error;

/// How far weights may sum from 1: room for thirds written to six decimals, and no more.
const WEIGHT_SLACK: f64 = 2e-6;

/// A number as a message shows it: without a float's noise, and without hundreds of zeros.
pub(crate) fn show(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().unwrap_or(value);
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

pub(crate) fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invalid { cause: cause() }) }
}

pub(crate) fn within(what: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64, Error> {
    require(range.contains(&value), || {
        format!("{what} must be from {} to {}, not {}", show(*range.start()), show(*range.end()), show(value))
    })?;
    Ok(value)
}

pub(crate) fn positive(what: &str, value: f64, most: f64) -> Result<f64, Error> {
    require(value > 0.0 && value <= most, || {
        format!("{what} must be above 0 and at most {}, not {}", show(most), show(value))
    })?;
    Ok(value)
}

pub(crate) fn probability(value: f64) -> Result<f64, Error> {
    require(value > 0.0 && value < 1.0, || {
        format!("a probability of exceedance must be above 0 and below 1, not {}", show(value))
    })?;
    Ok(value)
}

pub(crate) fn ascending(what: &str, values: impl IntoIterator<Item = f64>) -> Result<(), Error> {
    let mut last = f64::NEG_INFINITY;
    for value in values {
        require(value.is_finite(), || format!("{what} must be finite, not {value}"))?;
        require(value > last, || format!("{what} must ascend, but {} follows {}", show(value), show(last)))?;
        last = value;
    }
    Ok(())
}

/// Collects from one to `limit` items, and never more than that from an endless iterator.
pub(crate) fn some<T>(what: &str, items: impl IntoIterator<Item = T>, limit: usize) -> Result<Vec<T>, Error> {
    let items: Vec<T> = items.into_iter().take(limit + 1).collect();
    require(!items.is_empty(), || format!("there are no {what}"))?;
    require(items.len() <= limit, || format!("there are more {what} than the limit of {limit}"))?;
    Ok(items)
}

/// The sum of weights, once it is known to be 1 but for rounding.
pub(crate) fn weight_sum(what: &str, weights: impl IntoIterator<Item = f64>) -> Result<f64, Error> {
    let mut sum = 0.0;
    for weight in weights {
        sum += within(&format!("each weight of the {what}"), weight, 0.0..=1.0 + WEIGHT_SLACK)?;
    }
    require((sum - 1.0).abs() <= WEIGHT_SLACK, || format!("the weights of the {what} sum to {}, not 1", show(sum)))?;
    Ok(sum)
}

/// Weighted items without those of no weight, rescaled so that the rounding of written weights loses no rate.
pub(crate) fn weighted<T>(
    what: &str,
    items: impl IntoIterator<Item = (T, f64)>,
    limit: usize,
) -> Result<Vec<(T, f64)>, Error> {
    let items = some(what, items, limit)?;
    let sum = weight_sum(what, items.iter().map(|item| item.1))?;
    Ok(items.into_iter().filter(|item| item.1 > 0.0).map(|(item, weight)| (item, weight / sum)).collect())
}
