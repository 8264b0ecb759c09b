//! The picture of `cdf --plot`: the shape, the CDF and the density, side by side.

use distdist::{Coordinates, Disk, Distribution, Metric, Norm, Shape, earth};

use super::{Arguments, span};
use crate::svg::number::{brief, degrees};
use crate::svg::{Axis, COLOURS, Chart, Frame, Map, Path, STYLE, Text, along_great_circles, put, px};

const SIZE: [u32; 2] = [1200, 440];
const SAMPLES: usize = 601;
/// With more kinks than this, each is too slight to see.
const KINKS: usize = 300;

pub(super) fn draw(arguments: &Arguments, shape: &dyn Shape, distance: &dyn Distribution) -> String {
    let geographic = shape.coordinates() == Coordinates::Geographic;
    let (unit, median) = (if geographic { " km" } else { "" }, distance.inverse_cdf(0.5));
    // Enough digits to tell the ends of a small, far shape apart.
    let spread = distance.max() - distance.min();
    let digits = if spread > 0.0 { (4 + (distance.max() / spread).log10() as usize).min(16) } else { 6 };
    let length = |value: f64| format!("{}{unit}", brief(value, digits));
    let [width, height] = SIZE;
    let title = title(arguments, geographic, shape.metric());

    let mut out = String::new();
    put!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    );
    put!(out, "<title>{}</title><style>{STYLE}</style>", Text::new(&title));
    put!(out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##);
    put!(out, r#"<text class="heading" x="20" y="28">{}</text>"#, Text::short(&title, 140));
    let [min, mean, max] = [distance.min(), distance.mean(), distance.max()].map(length);
    put!(out, r#"<text x="20" y="48">Nearest {min} · median {} · mean {mean} · farthest {max}</text>"#, length(median));
    let [scene_frame, cdf_frame, pdf_frame] =
        [(0.0, "Shape and site"), (1.0, "CDF"), (2.0, "Density")].map(|(i, name)| {
            let frame = Frame { left: 76.0 + 396.0 * i, top: 90.0, width: 304.0, height: 300.0 };
            put!(out, r#"<text class="heading" x="{}" y="80">{name}</text>"#, px(frame.left));
            frame
        });
    scene(&mut out, scene_frame, arguments, shape, median);
    curves(&mut out, [cdf_frame, pdf_frame], distance, median, geographic);
    out + "</svg>\n"
}

fn title(arguments: &Arguments, geographic: bool, metric: Option<Metric>) -> String {
    let [x, y, z] = arguments.from;
    let site = match (geographic, z == 0.0) {
        (true, true) => format!("{} {}", degrees(x, 0), degrees(y, 1)),
        (true, false) => format!("{} {}, {} km deep,", degrees(x, 0), degrees(y, 1), brief(z, 6)),
        (false, true) => format!("({}, {})", brief(x, 12), brief(y, 12)),
        (false, false) => format!("({}, {}, {})", brief(x, 12), brief(y, 12), brief(z, 12)),
    };
    let file = arguments.shape.file_name().unwrap_or_default().to_string_lossy();
    let feature = arguments.feature.as_ref().map_or_else(String::new, |name| format!("feature {name} of "));
    let depth = arguments.depth.map_or_else(String::new, |km| format!(", lowered by {} km", brief(km, 6)));
    let norm = if arguments.norm == Norm::L2 { String::new() } else { format!(", in the {} norm", arguments.norm) };
    let metric = metric.map_or_else(String::new, |metric| format!(" ({metric})"));
    format!("Distance{metric} from {site} to {feature}{file}{depth}{norm}")
}

fn curves(out: &mut String, frames: [Frame; 2], distance: &dyn Distribution, median: f64, geographic: bool) {
    let (min, max) = (distance.min(), distance.max());
    let (mut at, kinks) = (span(distance, SAMPLES), distance.kinks());
    // Both sides of each kink, so that a jump is drawn upright.
    let nudge = 1e-7 * (max - min);
    let few = kinks.iter().filter(|_| kinks.len() <= KINKS).chain([&min, &max]);
    at.extend(few.flat_map(|kink| [kink - nudge, kink + nudge]).filter(|at| (min..max).contains(at)));
    psha::sort::by(&mut at, f64::total_cmp);
    let (mut cdf, mut pdf) = (vec![0.0; at.len()], vec![0.0; at.len()]);
    distance.cdf_into(&at, &mut cdf);
    distance.pdf_into(&at, &mut pdf);

    let margin = 0.03 * (max - min);
    let along = Axis::linear(if min < 0.25 * max { 0.0 } else { min - margin }, max + margin);
    let title = if geographic { "Distance (km)" } else { "Distance" };
    let mut chart = Chart::new(out, frames[0], [along, Axis::linear(0.0, 1.02)], [title, "Probability"]);
    let ends = |values: Vec<f64>, last| {
        let inner = at.iter().copied().zip(values).map(<[f64; 2]>::from);
        [[min, 0.0]].into_iter().chain(inner).chain([[max, last]]).collect::<Vec<_>>()
    };
    chart.draw("line", COLOURS[0], ends(cdf, 1.0));
    chart.rule(0, median, "median", None);
    chart.finish();

    // A density may be unbounded, as beside a segment, and is then cut off above its bulk.
    let mut sorted: Vec<f64> = pdf.iter().copied().filter(|density| density.is_finite() && *density > 0.0).collect();
    sorted.sort_by(f64::total_cmp);
    let (peak, bulk) = (sorted.last().copied().unwrap_or(0.0), sorted.get(sorted.len() * 24 / 25).copied());
    let top = bulk.filter(|bulk| peak > 6.0 * bulk).map_or(peak, |bulk| 2.0 * bulk);
    let titles = [title, if geographic { "Probability per km" } else { "Probability per unit of distance" }];
    let mut chart = Chart::new(out, frames[1], [along, Axis::up_to(1.04 * top)], titles);
    let points = ends(pdf.into_iter().map(|density| density.min(4.0 * top)).collect(), 0.0);
    chart.draw("band", COLOURS[0], points.clone());
    chart.draw("line", COLOURS[0], points);
    if top == 0.0 {
        chart.remark("Single points have no density");
    }
    chart.finish();
}

fn scene(out: &mut String, frame: Frame, arguments: &Arguments, shape: &dyn Shape, median: f64) {
    let (site, geographic) = (arguments.from, shape.coordinates() == Coordinates::Geographic);
    let is_oblique = !geographic && shape.level() != Some(site[2]);
    let flatten = |line: &Vec<[f64; 3]>| {
        let line: Vec<_> =
            line.iter().map(|&point| if is_oblique { oblique(point) } else { [point[0], point[1]] }).collect();
        if geographic { along_great_circles(&line) } else { line }
    };
    let lines: Vec<_> = shape.outline().iter().map(flatten).collect();
    let marker = flatten(&vec![site])[0];
    let map = Map::new(frame, frame.height, geographic, &[lines.concat(), vec![marker]].concat());
    if is_oblique {
        frame.open(out)
    } else {
        map.open(out)
    }

    let is_flat = shape.level().is_some() || arguments.depth.is_some() || lines.len() == 1;
    let [area, edge, dots] = map.paths(&lines, is_flat && shape.dimension() == 2);
    for (class, path) in [("area", area), ("edge", edge), ("dots", dots)] {
        put!(out, r#"<path class="{class}" color="{}" d="{path}"/>"#, COLOURS[0]);
    }
    if is_oblique {
        triad(out, frame);
    } else if let Some(ring) = ring_at(median, arguments, shape) {
        let mut path = Path::default();
        map.trace(&mut path, &flatten(&ring), false);
        put!(out, r#"<path class="rule" d="{path}"/>"#);
    }
    map.site(out, marker, "Site");
    map.close(out);
}

/// The points at one distance from the site, where they make a simple ring on the map.
fn ring_at(radius: f64, arguments: &Arguments, shape: &dyn Shape) -> Option<Vec<[f64; 3]>> {
    let [x, y, z] = arguments.from;
    let square = |corners: [[f64; 2]; 4]| {
        (0..5).map(|i| [x + radius * corners[i % 4][0], y + radius * corners[i % 4][1], z]).collect()
    };
    match (shape.coordinates(), arguments.norm) {
        _ if shape.level() != Some(z) => None,
        (Coordinates::Geographic, _) => earth::Circle::new([x, y], radius).ok()?.outline().pop(),
        (_, Norm::L1) => Some(square([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])),
        (_, Norm::LInf) => Some(square([[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]])),
        _ => Disk::new([x, y], radius).ok()?.outline().pop(),
    }
}

/// An orthographic view from 25° above the horizon and 32° round from the −y axis, which hides no edge of a box.
fn oblique([x, y, z]: [f64; 3]) -> [f64; 2] {
    let ((sin, cos), (rise, run)) = (32f64.to_radians().sin_cos(), 25f64.to_radians().sin_cos());
    [x * cos + y * sin, (y * cos - x * sin) * rise + z * run]
}

/// The directions of the axes in the oblique view.
fn triad(out: &mut String, frame: Frame) {
    let origin = [frame.left + 16.0, frame.bottom() - 22.0];
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let [right, up] = oblique(std::array::from_fn(|i| f64::from(i == axis)));
        let at = |length: f64| [origin[0] + length * right, origin[1] - length * up];
        put!(out, r##"<path class="edge" color="#6b7280" d="{}"/>"##, Path::through([origin, at(28.0)]));
        put!(out, r#"<text class="note middle" x="{}" y="{}">{name}</text>"#, px(at(38.0)[0]), px(at(38.0)[1] + 3.0));
    }
}
