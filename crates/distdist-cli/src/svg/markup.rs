//! The pieces of markup that need care: users' text, and paths of many points.

use std::fmt::{self, Display, Write};

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($format)*);
    }};
}
pub(crate) use put;

/// Text that stays text in HTML and SVG, between tags or in a quoted attribute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text<'a> {
    text: &'a str,
    most: usize,
}

impl<'a> Text<'a> {
    /// Whole, unless it is longer than any real message.
    pub(crate) fn new(text: &'a str) -> Self {
        Self::short(text, 2000)
    }

    /// Cut to `most` characters.
    pub(crate) fn short(text: &'a str, most: usize) -> Self {
        Self { text, most }
    }
}

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cut = self.text.chars().nth(self.most).is_some();
        for c in self.text.chars().take(self.most - usize::from(cut)) {
            match c {
                '&' => out.write_str("&amp;"),
                '<' => out.write_str("&lt;"),
                '>' => out.write_str("&gt;"),
                '"' => out.write_str("&quot;"),
                '\'' => out.write_str("&#39;"),
                // XML forbids the first two, and the rest would reverse the direction of the text after them.
                '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Ok(()),
                _ => out.write_char(if c.is_control() { ' ' } else { c }),
            }?;
        }
        if cut { out.write_char('…') } else { Ok(()) }
    }
}

/// SVG path data, in relative steps of a tenth of a pixel. A step too small to see is dropped.
#[derive(Debug, Default)]
pub(crate) struct Path {
    data: String,
    at: [i32; 2],
}

impl Path {
    pub(crate) fn through(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut path = Self::default();
        path.line(points);
        path
    }

    /// Adds a line that is not joined to the last.
    pub(crate) fn line(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        let mut points = points.into_iter().map(|point| point.map(tenths)).peekable();
        let Some(first) = points.next() else { return };
        self.step('m', first);
        while let Some(point) = points.next() {
            if (point[0] - self.at[0]).abs() + (point[1] - self.at[1]).abs() >= 5 || points.peek().is_none() {
                self.step(' ', point);
            }
        }
    }

    /// Adds a line of no length, which a round cap draws as a dot.
    pub(crate) fn dot(&mut self, point: [f64; 2]) {
        self.step('m', point.map(tenths));
        self.data.push_str("h0");
    }

    pub(crate) fn rectangle(&mut self, corner: [f64; 2], opposite: [f64; 2]) {
        self.step('m', corner.map(tenths));
        let [width, height] = [0, 1].map(|axis| tenths(opposite[axis]) - self.at[axis]);
        for (command, length) in [('h', width), ('v', height), ('h', -width)] {
            self.number(command, length);
        }
        self.data.push('z');
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    fn step(&mut self, command: char, to: [i32; 2]) {
        self.number(command, to[0] - self.at[0]);
        self.number(' ', to[1] - self.at[1]);
        self.at = to;
    }

    fn number(&mut self, before: char, tenths: i32) {
        if before != ' ' || tenths >= 0 {
            self.data.push(before);
        }
        if tenths < 0 {
            self.data.push('-');
        }
        let (whole, tenth) = (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10);
        let digit = |value: u32| char::from(b'0' + (value % 10) as u8);
        self.data.extend((0..=whole.max(1).ilog10()).rev().map(|place| digit(whole / 10_u32.pow(place))));
        if tenth != 0 {
            self.data.extend(['.', digit(tenth)]);
        }
    }
}

impl Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.data)
    }
}

/// Far off the picture is as good as infinitely far, and NaN becomes 0.
fn tenths(pixels: f64) -> i32 {
    (pixels.clamp(-1e6, 1e6) * 10.0 + 0.5_f64.copysign(pixels)) as i32
}

/// A position or length in pixels, for an attribute.
pub(crate) fn px(pixels: f64) -> i32 {
    (tenths(pixels) + 5).div_euclid(10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_open_a_tag_or_leave_an_attribute() {
        assert_eq!(Text::new("<a b='\"'>&\u{0}\u{202e}é").to_string(), "&lt;a b=&#39;&quot;&#39;&gt;&amp; é");
        assert_eq!([3, 4].map(|most| Text::short("ab<d", most).to_string()), ["ab…", "ab&lt;d"]);
    }

    #[test]
    fn paths_step_from_point_to_point() {
        let mut path = Path::through([[10.0, 20.04], [10.1, 20.1], [9.5, 120.0], [9.5, 120.1]]);
        path.rectangle([0.0, 0.0], [2.5, 3.0]);
        path.dot([f64::NAN, f64::INFINITY]);
        assert_eq!(path.to_string(), "m10 20-0.5 100 0 0.1m-9.5-120.1h2.5v3h-2.5zm0 1000000h0");
    }
}
