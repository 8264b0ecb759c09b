//! What went into the run, and what was said about it.

use psha_io::output::Summary;

use crate::columns::thousands;
use crate::svg::{Text, put};

const REMARKS: usize = 100;
const SOURCES: usize = 30;
const FILES: usize = 100;

pub(super) fn write_remarks(out: &mut String, summary: &Summary) {
    let job = &summary.job;
    for (title, items) in [("Left out", &job.skipped), ("Warnings", &summary.warnings), ("Notes", &job.notes)] {
        if !items.is_empty() {
            put!(out, "<h3>{title}</h3><ul>\n");
            items.iter().take(REMARKS).for_each(|item| put!(out, "<li>{}\n", Text::new(item)));
            out.push_str("</ul>");
            more(out, items.len(), REMARKS);
        }
    }
}

pub(super) fn write_inputs(out: &mut String, summary: &Summary) {
    let job = &summary.job;
    out.push_str("<table class=\"list\"><tbody>\n");
    for (label, value) in &job.settings {
        put!(out, "<tr><th>{}<td>{}\n", Text::new(label), Text::new(value));
    }
    if let Some(estimate) = &summary.estimate {
        put!(out, "<tr><th>Greatest estimated relative error<td>{}\n", Text::new(&estimate.to_string()));
    }
    put!(out, "<tr><th>Software<td>distdist {}</table>\n", Text::new(&job.version));

    let named = job.sources.iter().any(|source| !source.name.is_empty() && source.name != source.id);
    let placed = job.sources.iter().any(|source| !source.region.is_empty());
    let row = |out: &mut String, tag: &str, cells: [&str; 3]| {
        out.push_str("<tr>");
        let shown = cells.into_iter().zip([true, named, placed]).filter(|(_, shown)| *shown);
        shown.for_each(|(cell, _)| put!(out, "<{tag}>{}", Text::short(cell, 120)));
    };
    out.push_str("<h3>Sources</h3><table class=\"list\"><thead>");
    row(out, "th", ["Id", "Name", "Tectonic region"]);
    out.push_str("<tbody>\n");
    // Alternative models repeat an id.
    let mut seen = std::collections::BTreeSet::new();
    for source in job.sources.iter().filter(|source| seen.insert(&source.id)).take(SOURCES) {
        row(out, "td", [&source.id, &source.name, &source.region]);
    }
    out.push_str("</table>\n");
    more(out, job.source_count, seen.len());

    out.push_str(
        "<h3>Files</h3><table class=\"list\"><thead><tr><th>File<th class=\"number\">Bytes<th>SHA-256<tbody>\n",
    );
    for file in job.inputs.iter().take(FILES) {
        let (name, digest) = (Text::new(&file.name), Text::new(&file.digest));
        put!(out, "<tr><td>{name}<td class=\"number\">{}<td><code>{digest}</code>\n", thousands(file.bytes as usize));
    }
    out.push_str("</table>");
    more(out, job.inputs.len(), FILES);
}

fn more(out: &mut String, count: usize, shown: usize) {
    if count > shown {
        put!(out, "<p class=\"remark\">And {} more.</p>\n", thousands(count - shown));
    }
}
