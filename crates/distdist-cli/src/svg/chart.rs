//! A pair of axes, and the lines drawn between them.

use super::{Axis, Path, Text, put, px};

/// The rectangle within the axes, in pixels. Labels go outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Frame {
    pub(crate) fn right(&self) -> f64 {
        self.left + self.width
    }

    pub(crate) fn bottom(&self) -> f64 {
        self.top + self.height
    }

    /// Starts a layer that is cut off at the frame, and keeps the picture's coordinates.
    pub(crate) fn open(&self, out: &mut String) {
        let [x, y, width, height] = [self.left, self.top, self.width, self.height].map(px);
        put!(out, r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#);
    }

    /// Ends that layer, and draws the border over it.
    pub(crate) fn close(&self, out: &mut String) {
        let [x, y, width, height] = [self.left, self.top, self.width, self.height].map(px);
        put!(out, r#"</svg><rect class="frame" x="{x}" y="{y}" width="{width}" height="{height}"/>"#);
    }

    /// Labels the place `pixel` along the bottom (axis 0) or the left side (axis 1).
    pub(crate) fn tick(&self, out: &mut String, axis: usize, pixel: f64, label: &str) {
        let (class, x, y) =
            if axis == 0 { ("middle", pixel, self.bottom() + 16.0) } else { ("end", self.left - 6.0, pixel + 4.0) };
        put!(out, r#"<text class="{class}" x="{}" y="{}">{}</text>"#, px(x), px(y), Text::new(label));
    }

    pub(crate) fn titles(&self, out: &mut String, titles: [&str; 2]) {
        let [below, beside] = titles.map(Text::new);
        let (x, y) = (px(self.left + 0.5 * self.width), px(self.bottom() + 36.0));
        put!(out, r#"<text class="axis" x="{x}" y="{y}">{below}</text>"#);
        let (x, y) = (px(self.left - 52.0), px(self.top + 0.5 * self.height));
        put!(out, r#"<text class="axis" transform="translate({x} {y})rotate(-90)">{beside}</text>"#);
    }

    /// A line right across the frame at `pixel`, upright for axis 0.
    pub(crate) fn across(&self, axis: usize, pixel: f64) -> [[f64; 2]; 2] {
        if axis == 0 {
            [[pixel, self.top], [pixel, self.bottom()]]
        } else {
            [[self.left, pixel], [self.right(), pixel]]
        }
    }
}

/// A chart that is being drawn. [`Chart::finish`] ends it.
#[derive(Debug)]
pub(crate) struct Chart<'a> {
    pub(crate) out: &'a mut String,
    frame: Frame,
    axes: [Axis; 2],
}

impl<'a> Chart<'a> {
    pub(crate) fn new(out: &'a mut String, frame: Frame, axes: [Axis; 2], titles: [&str; 2]) -> Self {
        let chart = Self { out, frame, axes };
        let (mut major, mut minor) = (Path::default(), Path::default());
        for (axis, room) in [(0, frame.width / 52.0), (1, frame.height / 36.0)] {
            for (value, label) in axes[axis].ticks(room) {
                let pixel = chart.pixel([value; 2])[axis];
                if label.is_empty() {
                    minor.line(frame.across(axis, pixel));
                } else {
                    major.line(frame.across(axis, pixel));
                    frame.tick(chart.out, axis, pixel, &label);
                }
            }
        }
        put!(chart.out, r#"<path class="minor" d="{minor}"/><path class="grid" d="{major}"/>"#);
        frame.titles(chart.out, titles);
        frame.open(chart.out);
        chart
    }

    pub(crate) fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let frame = self.frame;
        [frame.left + frame.width * self.axes[0].fraction(x), frame.bottom() - frame.height * self.axes[1].fraction(y)]
    }

    /// Draws through `points` with one of the classes `line`, `dashed` and `band`.
    pub(crate) fn draw(&mut self, class: &str, colour: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let path = Path::through(points.into_iter().map(|point| self.pixel(point)));
        put!(self.out, r#"<path class="{class}" color="{colour}" d="{path}"/>"#);
    }

    pub(crate) fn dots(&mut self, colour: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let mut path = Path::default();
        points.into_iter().for_each(|point| path.dot(self.pixel(point)));
        put!(self.out, r#"<path class="dots" color="{colour}" d="{path}"/>"#);
    }

    /// A dotted line at `value` of an axis. Its label is left out if it would lie on the one at `previous`.
    pub(crate) fn rule(&mut self, axis: usize, value: f64, label: &str, previous: Option<f64>) {
        let pixel = self.pixel([value; 2])[axis];
        put!(self.out, r#"<path class="rule" d="{}"/>"#, Path::through(self.frame.across(axis, pixel)));
        if previous.is_none_or(|other| (self.pixel([other; 2])[axis] - pixel).abs() >= 12.0) {
            let (class, x, y) = match axis {
                0 if pixel > self.frame.right() - 110.0 => ("note end", pixel - 5.0, self.frame.bottom() - 8.0),
                0 => ("note", pixel + 5.0, self.frame.bottom() - 8.0),
                _ => ("note", self.frame.left + 6.0, (pixel - 4.0).max(self.frame.top + 12.0)),
            };
            put!(self.out, r#"<text class="{class}" x="{}" y="{}">{}</text>"#, px(x), px(y), Text::new(label));
        }
    }

    /// Words in the middle of a chart that has nothing to draw.
    pub(crate) fn remark(&mut self, words: &str) {
        let (x, y) = (px(self.frame.left + 0.5 * self.frame.width), px(self.frame.top + 0.5 * self.frame.height));
        put!(self.out, r#"<text class="note middle" x="{x}" y="{y}">{}</text>"#, Text::new(words));
    }

    pub(crate) fn finish(self) {
        self.frame.close(self.out);
    }
}
