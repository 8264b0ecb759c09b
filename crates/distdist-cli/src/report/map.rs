//! Maps of the sources and the sites, coloured by hazard when the sites are many.

use psha_io::output::{SourceSummary, Summary};

use super::cells::{self, Cell};
use super::scale::Scale;
use super::words;
use crate::svg::{COLOURS, Frame, Map, Path, Text, along_great_circles, put, px};

/// A source and its lines, ready to draw.
type Outline<'a> = (&'a SourceSummary, Vec<Vec<[f64; 2]>>);

/// With more sources than this, their names would hide them.
const NAMED_SOURCES: usize = 40;

pub(super) fn write(out: &mut String, summary: &Summary) {
    let job = &summary.job;
    let curved = |line: &Vec<[f64; 2]>| if job.geographic { along_great_circles(line) } else { line.clone() };
    let outlines: Vec<Outline<'_>> = job.sources.iter().map(|s| (s, s.outline.iter().map(curved).collect())).collect();
    if summary.sites.len() == job.site_count || job.measures.is_empty() || job.targets.is_empty() {
        overview(out, summary, &outlines);
    } else {
        hazard(out, summary, &outlines);
    }
    if job.sources.len() < job.source_count {
        put!(out, "<p class=\"remark\">Only the first {} sources are drawn.</p>", job.sources.len());
    }
}

fn overview(out: &mut String, summary: &Summary, outlines: &[Outline<'_>]) {
    let sources = outlines.iter().flat_map(|(_, lines)| lines.iter().flatten().copied());
    let points: Vec<_> = sources.chain(summary.sites.iter().map(|site| site.position)).collect();
    let map =
        Map::new(Frame { left: 66.0, top: 8.0, width: 884.0, height: 440.0 }, 260.0, summary.job.geographic, &points);
    out.push_str("<div class=\"figures\"><figure class=\"wide\">");
    open(out, summary, &map, 964, "Map of the sources and the sites");
    let mut regions: Vec<&str> = Vec::new();
    for (source, lines) in outlines {
        let known = regions.iter().position(|region| *region == source.region);
        let colour = COLOURS[known.unwrap_or(regions.len()) % COLOURS.len()];
        regions.extend(known.is_none().then_some(source.region.as_str()));
        let [area, edge, dots] = map.paths(lines, true);
        put!(
            out,
            "<g color=\"{colour}\"><title>{}</title>",
            Text::short(format!("{} {}", source.id, source.name).trim(), 80)
        );
        for (class, path) in
            [("area", area), ("edge", edge), ("dots", dots)].iter().filter(|(_, path)| !path.is_empty())
        {
            put!(out, "<path class=\"{class}\" d=\"{path}\"/>");
        }
        out.push_str("</g>\n");
    }
    let mut labels = sites(out, summary, &map);
    for (source, lines) in outlines.iter().filter(|_| outlines.len() <= NAMED_SOURCES) {
        let Some(line) = lines.iter().max_by_key(|line| line.len()) else { continue };
        let pixels: Vec<_> = line.iter().map(|&point| map.pixel(point)).collect();
        labels.place(out, "name zone", middle(&pixels), line.len() > 2 && line.first() == line.last(), &source.id);
    }
    map.close(out);
    out.push_str("</svg><p class=\"legend\"><span><b>▲</b>Site</span>");
    for (region, colour) in regions.iter().zip(COLOURS.iter().cycle()).take(12) {
        put!(out, "<span><i style=\"color:{colour}\"></i>{}</span>", Text::short(words::or(region, "Source"), 60));
    }
    out.push_str("</p></figure></div>\n");
}

fn hazard(out: &mut String, summary: &Summary, outlines: &[Outline<'_>]) {
    let (job, cells) = (&summary.job, cells::find(summary));
    let targets = words::spread(job.targets.len(), 2);
    let measures = words::chief_measures(job, 4 / targets.len());
    let layers: Vec<_> = measures.iter().flat_map(|&m| targets.iter().map(move |&t| (m, t))).collect();
    let (class, width, height) = if layers.len() == 1 { (" class=\"wide\"", 964, 540.0) } else { ("", 470, 380.0) };
    let frame = Frame { left: 62.0, top: 8.0, width: f64::from(width) - 136.0, height };
    let positions: Vec<_> = summary.map.iter().map(|point| point.position).collect();
    let map = Map::new(frame, 240.0, job.geographic, &positions);
    let pixels: Vec<_> = positions.iter().map(|&position| map.pixel(position)).collect();

    out.push_str(
        "<p>Mean ground motion across the sites. Sources are outlined, and triangles mark the sites of the table.",
    );
    if summary.map_cell.is_some() {
        out.push_str(" Each cell shows the highest value among its sites.");
    }
    out.push_str("</p><div class=\"figures\">\n");
    let (mut gaps, mut capped) = (false, false);
    for (i, &(m, t)) in layers.iter().enumerate() {
        let (measure, target) = (&job.measures[m], &job.targets[t]);
        let levels = || summary.map.iter().map(|point| point.levels[m * job.targets.len() + t]);
        let scale = Scale::new(levels());
        gaps |= levels().any(|level| level <= 0.0);
        capped |= measure.levels.last().is_some_and(|last| levels().any(|level| level >= *last));
        let title = format!("{}, {}", measure.name, words::chance(job, target.probability));
        put!(
            out,
            "<figure{class}><figcaption>{} <span>return period {}</span></figcaption>",
            Text::new(&title),
            words::return_period(target)
        );
        open(out, summary, &map, width, &format!("Map of {title}"));
        let classes: Vec<usize> = levels().map(|level| scale.class(level)).collect();
        colour(out, &map, &scale, &pixels, &classes, cells.as_deref());
        // The maps share one frame, so the first one's sources and sites serve for all.
        if i == 0 {
            let lines = outlines.iter().flat_map(|(_, lines)| lines);
            let [_, edge, dots] = map.paths(lines, false);
            put!(
                out,
                r##"<g id="overlay" color="#1f2937"><path class="edge" style="stroke-width:.7;opacity:.6" d="{edge}"/>"##
            );
            put!(out, r#"<path class="dots" style="stroke-width:3" d="{dots}"/>"#);
            sites(out, summary, &map);
            out.push_str("</g>");
        } else {
            out.push_str("<use href=\"#overlay\"/>");
        }
        map.close(out);
        scale.legend(out, map.frame, &measure.unit);
        out.push_str("</svg></figure>\n");
    }
    out.push_str("</div><p class=\"remark\">");
    out.push_str(match (gaps, job.solved) {
        (false, _) => "",
        (true, true) => "“None” marks sites where even the weakest shaking is less likely than that. ",
        (true, false) => "“None” marks sites whose value, if any, is below the job's first level. ",
    });
    if capped && !job.solved {
        out.push_str("Some values lie above the job's last level, and are drawn as that level.");
    }
    out.push_str("</p>");
}

/// One path for each class: runs of cells for a grid, or else dots.
fn colour(out: &mut String, map: &Map, scale: &Scale, pixels: &[[f64; 2]], classes: &[usize], cells: Option<&[Cell]>) {
    let mut paths: Vec<Path> = (0..scale.classes()).map(|_| Path::default()).collect();
    let style = if let Some(cells) = cells.filter(|_| map.is_rectangular()) {
        let [across, up] = map.scales();
        let continues = |a: &Cell, b: &Cell| {
            b.joined && classes[a.point] == classes[b.point] && pixels[a.point][0] < pixels[b.point][0]
        };
        for run in cells.chunk_by(continues) {
            let (first, last) = (run[0], run[run.len() - 1]);
            let ([left, y], [right, _]) = (pixels[first.point], pixels[last.point]);
            let corner = [left - across * first.reach[0][0], y - up * first.reach[1][1]];
            paths[classes[first.point]]
                .rectangle(corner, [right + across * last.reach[0][1], y + up * first.reach[1][0]]);
        }
        "class=\"cells\"".to_owned()
    } else {
        pixels.iter().zip(classes).for_each(|(&pixel, &class)| paths[class].dot(pixel));
        let width = (0.5 * (map.frame.width * map.frame.height / pixels.len() as f64).sqrt()).clamp(4.0, 12.0);
        format!("class=\"dots\" style=\"stroke-width:{width:.0}\"")
    };
    for (class, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        put!(out, "<path {style} color=\"{}\" d=\"{path}\"/>\n", scale.colour(class));
    }
}

fn open(out: &mut String, summary: &Summary, map: &Map, width: u32, description: &str) {
    let height = px(map.frame.bottom()) + if summary.job.geographic { 24 } else { 44 };
    put!(out, "<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\">", Text::new(description));
    if !summary.job.geographic {
        map.frame.titles(out, ["x (km)", "y (km)"]);
    }
    map.open(out);
}

fn sites(out: &mut String, summary: &Summary, map: &Map) -> Labels {
    let sites = words::shown_sites(summary);
    let marks = sites.iter().map(|site| map.pixel(site.position)).map(|[x, y]| [x - 6.0, y - 6.0, x + 6.0, y + 4.0]);
    let mut labels = Labels { frame: map.frame, taken: marks.collect() };
    for site in sites {
        let name = words::site(site);
        map.site(out, site.position, &name);
        labels.place(out, "name", map.pixel(site.position), false, &name);
    }
    labels
}

/// The centroid of a ring, or the middle point of any other line.
fn middle(line: &[[f64; 2]]) -> [f64; 2] {
    let (mut area, mut moment) = (0.0, [0.0; 2]);
    for pair in line.windows(2).filter(|_| line.first() == line.last()) {
        let cross = pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1];
        (area, moment) = (area + cross, [0, 1].map(|axis| moment[axis] + cross * (pair[0][axis] + pair[1][axis])));
    }
    if area.abs() > 1.0 {
        moment.map(|m| m / (3.0 * area))
    } else {
        line.get(line.len() / 2).copied().unwrap_or_default()
    }
}

/// Keeps names clear of each other and of the frame. One with no room is left to its tooltip.
struct Labels {
    frame: Frame,
    /// Each as left, top, right and bottom.
    taken: Vec<[f64; 4]>,
}

impl Labels {
    const LENGTH: usize = 24;

    fn place(&mut self, out: &mut String, class: &str, [x, y]: [f64; 2], may_cover: bool, text: &str) {
        let (frame, half) = (self.frame, 3.3 * text.chars().count().min(Self::LENGTH) as f64);
        let offsets = [[0.0, 0.0], [half + 9.0, 0.0], [-half - 9.0, 0.0], [0.0, -15.0], [0.0, 14.0], [0.0, 27.0]];
        let boxes = offsets.map(|[dx, dy]| [x + dx - half, y + dy - 6.0, x + dx + half, y + dy + 6.0]);
        let is_free = |new: &[f64; 4]| {
            let inside = new[0] > frame.left && new[1] > frame.top && new[2] < frame.right() && new[3] < frame.bottom();
            inside
                && self.taken.iter().all(|old| new[2] < old[0] || old[2] < new[0] || new[3] < old[1] || old[3] < new[1])
        };
        if let Some(free) = boxes.into_iter().skip(usize::from(!may_cover)).find(is_free) {
            let (x, y) = (px(free[0] + half), px(free[3] - 2.0));
            put!(out, "<text class=\"{class} middle\" x=\"{x}\" y=\"{y}\">{}</text>", Text::short(text, Self::LENGTH));
            self.taken.push(free);
        }
    }
}
