//! Where a convex function, such as the distance to a rupture along a line, is below zero.

/// The part of `span` in which `function` is negative. If there is none, both ends are where the function is least.
pub(crate) fn negative_part(function: impl Fn(f64) -> f64, span: [f64; 2]) -> [f64; 2] {
    let [start, end] = span.map(|x| (x, function(x)));
    let lower = if start.1 <= end.1 { start } else { end };
    let inside = if lower.1 < 0.0 { lower } else { descend(&function, span, lower) };
    [start, end].map(|end| match (inside.1 < 0.0, end.1 < 0.0) {
        (false, _) => inside.0,
        (true, true) => end.0,
        (true, false) => root(&function, [inside, end]),
    })
}

/// An argument and its value: a negative one, or else the least. `lower` is the lower of the span's ends.
fn descend(function: &impl Fn(f64) -> f64, [mut from, mut to]: [f64; 2], lower: (f64, f64)) -> (f64, f64) {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let at = |x: f64| (x, function(x));
    let mut best = at(lower.0 + 1e-4 * (from + to - 2.0 * lower.0));
    if best.1 >= lower.1 - 1e-8 {
        return lower;
    }
    for _ in 0..28 {
        if best.1 < 0.0 {
            break;
        }
        let next = at(best.0 + GOLDEN * (if best.0 - from > to - best.0 { from } else { to } - best.0));
        let worse = if next.1 < best.1 { std::mem::replace(&mut best, next) } else { next };
        *(if worse.0 < best.0 { &mut from } else { &mut to }) = worse.0;
    }
    best
}

/// The Illinois method between two (argument, value) pairs of opposite sign, to 10⁻⁶ in the value: a millimetre.
fn root(function: &impl Fn(f64) -> f64, [mut kept, mut last]: [(f64, f64); 2]) -> f64 {
    let (low, high) = (kept.0.min(last.0), kept.0.max(last.0));
    for _ in 0..60 {
        if last.1.abs() < 1e-6 || last.1 == kept.1 {
            break;
        }
        let x = (last.0 - last.1 * (last.0 - kept.0) / (last.1 - kept.1)).max(low).min(high);
        let next = (x, function(x));
        kept = if (next.1 < 0.0) == (last.1 < 0.0) { (kept.0, 0.5 * kept.1) } else { last };
        last = next;
    }
    last.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::fixtures::assert_near;

    #[test]
    fn the_chord_of_a_circle_is_found_wherever_the_ends_lie() {
        // A line passes 3 from the centre of a circle, nearest at 10.
        let cases = [
            (5.0, [0.0, 90.0], [6.0, 14.0]),
            (5.0, [7.0, 90.0], [7.0, 14.0]),
            (5.0, [7.0, 9.0], [7.0, 9.0]),
            (5.0, [20.0, 90.0], [20.0, 20.0]),
            (2.0, [0.0, 90.0], [10.0, 10.0]),
        ];
        for (radius, span, expected) in cases {
            let found = negative_part(|x| (x - 10.0).hypot(3.0) - radius, span);
            found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 1e-3));
        }
    }
}
