//! Names on a map, kept clear of each other and of the frame. One with no room is left to its tooltip.

use crate::svg::{Frame, Text, put, px};

const LENGTH: usize = 24;
/// Half the width of an average letter, in pixels.
const HALF_LETTER: f64 = 3.4;

pub(super) struct Labels {
    frame: Frame,
    /// Each as left, top, right and bottom.
    taken: Vec<[f64; 4]>,
}

impl Labels {
    pub(super) fn new(frame: Frame, sites: impl Iterator<Item = [f64; 2]>) -> Self {
        Self { frame, taken: sites.map(|[x, y]| [x - 6.0, y - 6.0, x + 6.0, y + 4.0]).collect() }
    }

    pub(super) fn name_site(&mut self, out: &mut String, pixel: [f64; 2], name: &str) {
        self.place(out, "name", beside(pixel, name), name);
    }

    /// Inside its largest ring if there is room, or else beside its middle. `lines` are in pixels.
    pub(super) fn name_source(&mut self, out: &mut String, lines: &[Vec<[f64; 2]>], name: &str) {
        let measured = lines.iter().filter(|line| !line.is_empty()).map(|line| (line, area_and_middle(line)));
        let Some((line, (area, [x, y]))) = measured.max_by(|a, b| a.1.0.total_cmp(&b.1.0)) else { return };
        // The middle of the widest chord at each height lies inside even a concave ring.
        let heights = [0.0, -24.0, 24.0, -48.0, 48.0, -72.0, 72.0].into_iter().filter(|_| area > 400.0);
        let inside = heights.filter_map(|down| Some([widest_chord(line, y + down)?, y + down]));
        self.place(out, "name zone", inside.chain(beside([x, y], name)), name);
    }

    fn place(&mut self, out: &mut String, class: &str, centres: impl IntoIterator<Item = [f64; 2]>, name: &str) {
        let (frame, half) = (self.frame, half_width(name));
        let is_free = |new: &[f64; 4]| {
            let inside = new[0] > frame.left && new[1] > frame.top && new[2] < frame.right() && new[3] < frame.bottom();
            inside
                && self.taken.iter().all(|old| new[2] < old[0] || old[2] < new[0] || new[3] < old[1] || old[3] < new[1])
        };
        if let Some(free) = centres.into_iter().map(|[x, y]| [x - half, y - 6.0, x + half, y + 6.0]).find(is_free) {
            let (x, y) = (px(free[0] + half), px(free[3] - 2.0));
            put!(out, "<text class=\"{class} middle\" x=\"{x}\" y=\"{y}\">{}</text>", Text::short(name, LENGTH));
            self.taken.push(free);
        }
    }
}

fn half_width(name: &str) -> f64 {
    HALF_LETTER * name.chars().take(LENGTH).count() as f64
}

fn beside([x, y]: [f64; 2], name: &str) -> [[f64; 2]; 4] {
    let aside = half_width(name) + 9.0;
    [[x + aside, y], [x - aside, y], [x, y - 15.0], [x, y + 14.0]]
}

/// A ring's area and centroid. Any other line has no area, and gives its middle.
fn area_and_middle(line: &[[f64; 2]]) -> (f64, [f64; 2]) {
    let (mut twice, mut moment) = (0.0, [0.0; 2]);
    for pair in line.windows(2).filter(|_| line.first() == line.last()) {
        let cross = pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1];
        (twice, moment) = (twice + cross, [0, 1].map(|axis| moment[axis] + cross * (pair[0][axis] + pair[1][axis])));
    }
    if twice.abs() > 1.0 {
        (0.5 * twice.abs(), moment.map(|moment| moment / (3.0 * twice)))
    } else {
        (0.0, [0, 1].map(|axis| 0.5 * (line[(line.len() - 1) / 2][axis] + line[line.len() / 2][axis])))
    }
}

/// The x of the middle of a ring's widest chord at height `y`.
fn widest_chord(ring: &[[f64; 2]], y: f64) -> Option<f64> {
    let crossing = ring.windows(2).filter(|edge| (edge[0][1] < y) != (edge[1][1] < y));
    let mut xs: Vec<f64> =
        crossing.map(|e| e[0][0] + (e[1][0] - e[0][0]) * (y - e[0][1]) / (e[1][1] - e[0][1])).collect();
    psha::sort::by(&mut xs, f64::total_cmp);
    xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).map(|chord| 0.5 * (chord[0] + chord[1]))
}
