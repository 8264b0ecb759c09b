//! The classes that colour a hazard map.

use crate::svg::number::brief;
use crate::svg::{Frame, Text, put, px};

/// From pale yellow to dark purple, ever darker, so that it also reads in grey.
const RAMP: [[f64; 3]; 6] = [
    [255.0, 250.0, 205.0],
    [254.0, 217.0, 118.0],
    [250.0, 155.0, 70.0],
    [228.0, 80.0, 50.0],
    [165.0, 25.0, 75.0],
    [85.0, 15.0, 85.0],
];
const NO_VALUE: &str = "#e5e7eb";
const MOST_CLASSES: usize = 11;

/// Class 0 is for no value, and class `i` ends at `ends[i - 1]`.
#[derive(Debug)]
pub(super) struct Scale {
    start: f64,
    ends: Vec<f64>,
    has_gaps: bool,
}

impl Scale {
    pub(super) fn new(levels: impl Iterator<Item = f64>) -> Self {
        let (mut low, mut high, mut has_gaps) = (f64::MAX, 0.0_f64, false);
        let (mut sum, mut count) = (0.0, 0.0);
        for level in levels {
            has_gaps |= level <= 0.0;
            (sum, count) = (sum + level, count + f64::from(level > 0.0));
            (low, high) = if level > 0.0 { (low.min(level), high.max(level)) } else { (low, high) };
        }
        if high == 0.0 {
            return Self { start: 0.0, ends: Vec::new(), has_gaps };
        }
        let power = 10f64.powf(high.log10().floor());
        // Even steps would leave most of a map with a few strong peaks in its lowest class.
        let mut edges: Vec<f64> = if high * count > 4.0 * sum {
            let decades = [0.01, 0.1, 1.0, 10.0].into_iter();
            decades.flat_map(|decade| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|digit| digit * decade * power)).collect()
        } else {
            let steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1.0].map(|step| step * power);
            let step = steps.into_iter().find(|step| (high - low) / step <= (MOST_CLASSES - 1) as f64).unwrap_or(power);
            (0..=MOST_CLASSES + 1).map(|i| ((low / step).ceil() - 1.0 + i as f64) * step).collect()
        };
        edges.truncate(edges.partition_point(|edge| *edge < high) + 1);
        let first = edges.partition_point(|edge| *edge < low).max(edges.len().saturating_sub(MOST_CLASSES));
        let start = edges[..first].last().copied().filter(|edge| *edge < low).unwrap_or(0.0);
        Self { start, ends: edges.split_off(first), has_gaps }
    }

    pub(super) fn classes(&self) -> usize {
        self.ends.len() + 1
    }

    pub(super) fn class(&self, level: f64) -> usize {
        if level > 0.0 { (self.ends.partition_point(|end| *end < level) + 1).min(self.ends.len()) } else { 0 }
    }

    pub(super) fn colour(&self, class: usize) -> String {
        match (class, self.ends.len()) {
            (0, _) => NO_VALUE.into(),
            (_, 1) => blend(&RAMP, 0.4),
            (_, count) => blend(&RAMP, (class - 1) as f64 / (count - 1) as f64),
        }
    }

    /// A column of swatches to the right of a map.
    pub(super) fn legend(&self, out: &mut String, frame: Frame, unit: &str) {
        let (x, top) = (px(frame.right()) + 12, px(frame.top) + 22);
        let height = (px(frame.height - 56.0) / self.ends.len().max(1) as i32).min(24);
        let swatch = |out: &mut String, y: i32, height: i32, class: usize| {
            put!(out, r#"<path class="cells" color="{}" d="M{x} {y}h14v{height}h-14z"/>"#, self.colour(class));
        };
        let label =
            |out: &mut String, y: i32, text: &str| put!(out, r#"<text x="{}" y="{}">{text}</text>"#, x + 19, y + 4);
        put!(out, r#"<text class="name" x="{x}" y="{}">{}</text>"#, top - 12, Text::new(unit));
        let mut y = top;
        for (i, end) in self.ends.iter().enumerate().rev() {
            swatch(out, y, height, i + 1);
            label(out, y, &brief(*end, 4));
            y += height;
        }
        if !self.ends.is_empty() {
            label(out, y, &brief(self.start, 4));
        }
        if self.has_gaps {
            swatch(out, y + 18, 14, 0);
            label(out, y + 25, "none");
        }
    }
}

/// The colour at `fraction` of the way along a ramp.
pub(super) fn blend(ramp: &[[f64; 3]], fraction: f64) -> String {
    let place = fraction.clamp(0.0, 1.0) * (ramp.len() - 1) as f64;
    let i = (place as usize).min(ramp.len() - 2);
    let [r, g, b] = [0, 1, 2].map(|c| (ramp[i][c] + (ramp[i + 1][c] - ramp[i][c]) * (place - i as f64)) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_lies_between_the_labels_of_its_class() {
        for levels in [[0.21, 0.26, 0.33], [1e-5, 0.04, 0.93], [0.0, 7.0, 7.0], [12.5, 50.0, 99.9], [0.1, 0.2, 1.0]] {
            // Many weak sites bring on the logarithmic classes.
            let scale = Scale::new(levels.into_iter().chain([levels[0]; 20]));
            assert!(scale.ends.len() <= MOST_CLASSES);
            let edges = [vec![0.0, scale.start], scale.ends.clone()].concat();
            for level in levels {
                let class = scale.class(level);
                assert!(level == 0.0 && class == 0 || edges[class] <= level && level <= edges[class + 1], "{scale:?}");
            }
        }
    }
}
