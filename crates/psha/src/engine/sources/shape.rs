//! Quadrature over a distance distribution, for ruptures whose ground motion is the same in every direction.
//!
//! Each cell gets the two-point Gauss rule of the distribution within it, whose moments come from the exact CDF. So
//! weights are positive, each cell's probability is exact, and a shape smaller than a cell is no special case.

use distdist::Distribution;

use crate::numeric::gauss;

/// At a fineness of 1, a cell's length over the scale on which ground motion varies there.
const CELL_STEP: f64 = 0.16;
/// Values of the CDF within each cell.
const SAMPLES: usize = 4;

/// Appends (distance, probability) nodes that cover `range_km`. No cell spans one of the ascending `cuts_km`.
pub(crate) fn nodes(
    distribution: &dyn Distribution,
    range_km: [f64; 2],
    cuts_km: &[f64],
    (scale_km, fineness): (f64, f64),
    nodes: &mut Vec<(f64, f64)>,
) {
    let (least, greatest) = (distribution.min(), distribution.max());
    if least >= greatest {
        nodes.extend((range_km[0]..range_km[1]).contains(&least).then_some((least, 1.0)));
        return;
    }
    let (start, end) = (least.max(range_km[0]), greatest.min(range_km[1]));
    let mut cuts = cuts_km.iter().copied().peekable();
    let mut radii = vec![start];
    let mut from = start;
    while from < end {
        while cuts.next_if(|&cut| cut <= from).is_some() {}
        // A small shape is cut in a few cells too, so that refining it tells how well its rule does.
        let length = (CELL_STEP * (scale_km + from)).min(0.5 * (greatest - least)) / fineness;
        let to = (from + length).max(from.next_up()).min(end).min(cuts.peek().copied().unwrap_or(end));
        radii.extend(gauss::between(from, to, SAMPLES).map(|(radius, _)| radius).chain([to]));
        from = to;
    }
    let mut cdf = vec![0.0; radii.len()];
    distribution.cdf_into(&radii, &mut cdf);
    if start == least {
        // The first cell takes any probability that sits right at the least distance.
        cdf[0] = 0.0;
    }
    let cells = |values| <[f64]>::windows(values, SAMPLES + 2).step_by(SAMPLES + 1);
    for (radii, cdf) in cells(&radii).zip(cells(&cdf)) {
        let (mass, half) = (cdf[SAMPLES + 1] - cdf[0], 0.5 * (radii[SAMPLES + 1] - radii[0]));
        if mass > 0.0 {
            let rule = two_points(std::array::from_fn(|i| (cdf[i + 1] - cdf[0]) / mass));
            nodes.extend(rule.map(|(x, weight)| (radii[0] + half * (x + 1.0), mass * weight)));
        }
    }
}

/// The two-point rule on [-1, 1] for the distribution with these CDF values at the Gauss nodes.
fn two_points(cdf: [f64; SAMPLES]) -> [(f64, f64); 2] {
    // By parts, E[x^k] = 1 - k ∫ x^(k-1) F dx.
    let moment = |k: i32| {
        let terms = gauss::legendre(SAMPLES).iter().zip(cdf).map(|(&(x, w), f)| w * f * x.powi(k - 1));
        1.0 - f64::from(k) * terms.sum::<f64>()
    };
    let mean = moment(1).clamp(-1.0 + 1e-9, 1.0 - 1e-9);
    let variance = moment(2) - mean * mean;
    if variance < 1e-6 {
        return [(mean, 0.5); 2];
    }
    let lean = 0.5 * (moment(3) - 3.0 * mean * variance - mean.powi(3)) / variance;
    let spread = (lean * lean + variance).sqrt();
    let [low, high] = [mean + lean - spread, mean + lean + spread].map(|x| x.clamp(-1.0 + 1e-10, 1.0 - 1e-10));
    let share = (mean - low) / (high - low);
    [(low, 1.0 - share), (high, share)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn the_two_points_of_a_uniform_distribution_are_gausss() {
        let rule = two_points(std::array::from_fn(|i| 0.5 + 0.5 * gauss::legendre(SAMPLES)[i].0));
        for ((x, weight), sign) in rule.into_iter().zip([-1.0, 1.0]) {
            assert_near(x, sign / 3_f64.sqrt(), 1e-12);
            assert_near(weight, 0.5, 1e-12);
        }
    }
}
