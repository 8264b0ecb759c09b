//! Small SVG plots: a sketch of the shape and the site, beside the density.

use distdist::{Distance, Distribution};

const PANEL: [f64; 2] = [400.0, 190.0];
/// Left, top, width and height within a panel.
const SKETCH: [f64; 4] = [12.0, 50.0, 90.0, 90.0];
const AXES: [f64; 4] = [155.0, 32.0, 228.0, 122.0];
const STYLE: &str = "text{font:11px sans-serif;fill:#333}.title{font-size:13px;font-weight:bold}\
    .grid{stroke:#ddd}.shape{fill:#dbe8f4;stroke:#1f5f9f;stroke-width:1.5;stroke-linejoin:round}";

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) outline: Vec<[f64; 2]>,
    pub(crate) site: [f64; 2],
    pub(crate) distance: Distance,
}

/// Lays the panels out in two columns.
pub(crate) fn figure(panels: &[Panel]) -> String {
    let (width, height) = (2.0 * PANEL[0], panels.len().div_ceil(2) as f64 * PANEL[1]);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}'>\n\
         <style>{STYLE}</style><rect width='100%' height='100%' fill='white'/>\n"
    );
    for (i, panel) in panels.iter().enumerate() {
        let (x, y) = ((i % 2) as f64 * PANEL[0], (i / 2) as f64 * PANEL[1]);
        svg += &format!("<g transform='translate({x} {y})'><text class='title' x='12' y='19'>{}</text>\n", panel.title);
        svg += &format!("{}\n{}</g>\n", sketch(panel), density(&panel.distance));
    }
    svg + "</svg>\n"
}

fn line(points: impl Iterator<Item = [f64; 2]>) -> String {
    let points: Vec<_> = points.map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline class='shape' points='{}'/>", points.join(" "))
}

fn sketch(panel: &Panel) -> String {
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        let widen = |[low, high]: [f64; 2], point: &[f64; 2]| [low.min(point[axis]), high.max(point[axis])];
        panel.outline.iter().fold([panel.site[axis]; 2], widen)
    });
    let scale = SKETCH[2] / (right - left).max(top - bottom);
    let center = [SKETCH[0] + 0.5 * SKETCH[2], SKETCH[1] + 0.5 * SKETCH[3]];
    let place = |[x, y]: [f64; 2]| {
        [center[0] + scale * (x - left.midpoint(right)), center[1] - scale * (y - bottom.midpoint(top))]
    };
    let [x, y] = place(panel.site);
    line(panel.outline.iter().copied().map(place)) + &format!("<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='#c33'/>")
}

/// Round numbers that cover a range.
fn ticks(low: f64, high: f64) -> Vec<f64> {
    let decade = 10_f64.powf(((high - low) / 5.0).log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|m| 5.0 * m * decade >= high - low).unwrap_or(10.0) * decade;
    let counts = (low / step + 1e-9).floor() as i32..=(high / step - 1e-9).ceil() as i32;
    counts.map(|count| (f64::from(count) * step * 1e9).round() / 1e9).collect()
}

fn density(distance: &Distance) -> String {
    let (min, max) = (distance.min(), distance.max());
    let even = (0..=120).map(|i| min + (max - min) * f64::from(i) / 120.0);
    // Both sides of each kink are drawn, so that corners are sharp and jumps upright.
    let kinks = distance.kinks().into_iter().chain([min, max]).filter(|d| (min..=max).contains(d));
    let mut at: Vec<_> = kinks.flat_map(|d| [d - 1e-9, d + 1e-9]).chain(even.clone()).collect();
    at.sort_by(f64::total_cmp);
    // A segment's density has a pole, which is cut off.
    let peak = even.skip(1).map(|d| distance.pdf(d)).fold(0.0, f64::max);
    let (xs, ys) = (ticks(min, max), ticks(0.0, peak));
    let [left, top, width, height] = AXES;
    let (right, bottom) = (left + width, top + height);
    let to_x = |d: f64| left + width * (d - xs[0]) / (xs[xs.len() - 1] - xs[0]);
    let to_y = |density: f64| bottom - height * (density / ys[ys.len() - 1]).min(1.0);
    let mut svg = String::new();
    for (d, x) in xs.iter().map(|&d| (d, to_x(d))) {
        svg += &format!("<path class='grid' d='M{x:.1} {top}V{bottom}'/>");
        svg += &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{d}</text>", bottom + 14.0);
    }
    for (density, y) in ys.iter().map(|&density| (density, to_y(density))) {
        svg += &format!("<path class='grid' d='M{left} {y:.1}H{right}'/>");
        svg += &format!("<text x='{}' y='{:.1}' text-anchor='end'>{density}</text>", left - 5.0, y + 4.0);
    }
    let (middle_x, middle_y) = (left.midpoint(right), top.midpoint(bottom));
    svg += &format!("<text x='{middle_x}' y='{}' text-anchor='middle'>distance</text>", bottom + 28.0);
    svg += &format!(
        "<text transform='translate({} {middle_y})rotate(-90)' text-anchor='middle'>density</text>\n",
        left - 34.0
    );
    svg + &line(at.into_iter().map(|d| [to_x(d), to_y(distance.pdf(d))]))
}
