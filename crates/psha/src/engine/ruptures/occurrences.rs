//! Ruptures that occur with given probabilities, and not as a Poisson process.
//!
//! If each occurrence exceeds a level with probability q, none does with probability S = Σ pₖ (1 − q)ᵏ. Independent
//! ruptures' S multiply, so −ln S over the span of time adds as a Poisson rate does.

/// A rupture that is sure to exceed a level gets this −ln S, which makes the probability 1 to the last digit.
const CERTAIN: f64 = 40.0;

/// Of each of a block's nodes, or of none.
#[derive(Debug, Default)]
pub(crate) struct Occurrences {
    ends: Vec<usize>,
    /// Each node's probabilities of more than 0, 1, 2… occurrences.
    exceeding: Vec<f64>,
}

impl Occurrences {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn clear(&mut self) {
        self.ends.clear();
        self.exceeding.clear();
    }

    pub(crate) fn push(&mut self, exceeding: &[f64]) {
        self.exceeding.extend(exceeding);
        self.ends.push(self.exceeding.len());
    }

    /// A node's −ln S over q, or 1 if it is of a Poisson process.
    #[inline]
    pub(crate) fn gain(&self, node: usize, q: f64) -> f64 {
        let Some(&end) = self.ends.get(node) else { return 1.0 };
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
        // 1 − S = q Σ P(more than k) (1 − q)ᵏ, which has no terms that cancel.
        let sum = self.exceeding[start..end].iter().rev().fold(0.0, |sum, more| sum * (1.0 - q) + more);
        match q * sum {
            x @ ..1e-3 => sum * (1.0 + x * (0.5 + x / 3.0)),
            x => (-(-x.min(1.0)).ln_1p()).min(CERTAIN) / q,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gain_gives_the_survival_of_the_probabilities_of_occurrence() {
        let mut occurrences = Occurrences::default();
        occurrences.push(&[1.0]);
        occurrences.push(&[0.5, 0.125]);
        for q in [1e-5, 1e-3, 0.3, 1.0] {
            let survival: f64 = 0.5 + 0.375 * (1.0 - q) + 0.125 * (1.0 - q) * (1.0 - q);
            assert!((q * occurrences.gain(1, q) / -survival.ln() - 1.0).abs() < 1e-9, "{q}");
        }
        assert_eq!([0, 2].map(|node| occurrences.gain(node, 1.0)), [CERTAIN, 1.0]);
    }
}
