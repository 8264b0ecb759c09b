//! `report.html`, against the result files beside it.

use std::fs;

use crate::support::{Scratch, assert_close, assert_says, has_tool, program, small_job, succeed};

const NAME: &str = "</svg><img src=x>'&";

/// A job with every section, whose names all look like markup.
fn full_report() -> Scratch {
    let keys = format!(
        "description = \"{NAME}\"\npoes = [0.1]\nquantiles = [0.16, 0.84]\nsite_conditions = {{ vs30 = 760 }}\n\
         sites = [{{ name = \"{NAME}\", at = [13.5, 42.3] }}]"
    );
    let job = small_job(&keys, "ruptures = { rake = 0 }\n[disaggregation]\nlevels = { PGA = [0.2] }")
        .replace("\"zone\"", &format!("\"{NAME}\""))
        .replace(
            "\"Cornell1979\"",
            r#"[{ model = "SadighEtAl1997", weight = 0.5 }, { model = "BooreAtkinson2008", weight = 0.5 }]"#,
        )
        .replace("[levels]", "[levels]\n\"SA(1.0)\" = [0.01, 0.1, 1]");
    let scratch = Scratch::with_job(&job);
    scratch.run("hazard job.toml --out out");
    scratch
}

fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| rest.split(end).next())
}

#[test]
fn the_report_has_the_run_s_values_and_nothing_to_run_or_fetch() {
    let scratch = full_report();
    let page = scratch.read("out/report.html");
    let sections: Vec<_> = between(&page, "<section id=\"", "\"").filter(|id| *id != "warnings").collect();
    assert_eq!(sections, ["design", "map", "curves", "spectra", "disaggregation", "inputs"]);
    assert_says(&page, &["16% and 84% quantiles", "475 years", "job.toml", env!("CARGO_PKG_VERSION")]);

    let map = scratch.table("out/hazard_map-mean.csv");
    let shown: Vec<_> = between(&page, "<th>", "<").filter_map(|heading| heading.strip_suffix(" (g)")).collect();
    assert_eq!(shown.len(), 2);
    for (measure, value) in shown.into_iter().zip(between(&page, "<td><b>", "<")) {
        assert_close(value.parse().unwrap(), map.numbers(&format!("{measure}-0.1"))[0], 5e-3);
    }
    for absent in ["<script", "<img", "http:", "https:", "url(", "NaN"] {
        assert!(!page.contains(absent), "{absent}");
    }
    assert!(between(&page, "href=\"", "\"").all(|link| link.starts_with('#') || link == "data:,"));
}

#[test]
fn a_large_map_makes_a_small_report() {
    // Most of the 101,101 sites are beyond the zone's reach, which keeps the test quick.
    let sites = "maximum_distance_km = 30\nsites = { from = [-10, 40], to = [40, 45], step = 0.05 }";
    let scratch = Scratch::with_job(&small_job(sites, ""));
    scratch.run("hazard job.toml --out out");
    let page = scratch.read("out/report.html");
    assert_says(&page, &["101,101 sites", "highest value among its sites", "class=\"cells\""]);
    assert!(page.len() < 100_000, "{} bytes", page.len());
}

#[test]
fn a_site_out_of_reach_is_said_to_have_no_hazard() {
    let scratch = Scratch::with_job(&small_job("maximum_distance_km = 30\npoes = [0.1]\nsites = [[15, 45]]", ""));
    scratch.run("hazard job.toml --out out");
    assert_says(&scratch.read("out/report.html"), &["<b>none</b>", "is ever exceeded here"]);
}

#[test]
fn chromium_shows_the_report_with_names_as_text() {
    if !has_tool("chromium") {
        return;
    }
    let scratch = full_report();
    let mut chromium = program("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    chromium.args(["--disable-background-networking", "--disable-component-update", "--enable-logging=stderr"]);
    // Chromium will not start as root with its sandbox. A new file's owner is whoever runs the test.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&fs::metadata(scratch.path("job.toml")).unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let flag = |flag: &str, name: &str| format!("{flag}{}", scratch.path(name).display());
    chromium.args([
        flag("--user-data-dir=", "profile"),
        flag("--screenshot=", "page.png"),
        flag("file://", "out/report.html"),
    ]);
    let printed = succeed(chromium.args(["--dump-dom", "--window-size=1040,2400"]));

    // A malformed path or attribute, or anything that the page's policy blocks, is logged to the console.
    assert!(!printed.err.contains(":CONSOLE"), "{}", printed.err);
    let text = "&lt;/svg&gt;&lt;img src=x&gt;'&amp;";
    assert_says(&printed.out, &[&format!("<h1>{text}</h1>"), &format!("<title>{text}</title></path>"), "</footer>"]);
    assert_eq!(printed.out.matches("<figure").count(), 5);
    assert!(fs::metadata(scratch.path("page.png")).unwrap().len() > 50_000, "the page is nearly blank");
}

#[test]
fn a_run_that_skipped_sources_says_so_before_any_number() {
    let scratch = Scratch::with_case("first-concave");
    let fault = r#"<multiFaultSource id="F1" name="fault" tectonicRegion="Active Shallow Crust"/><areaSource"#;
    scratch.edit("source_model.xml", "<areaSource", fault);
    scratch.run("hazard job.ini --out out --skip-unsupported");
    let page = scratch.read("out/report.html");
    let (top, rest) = page.split_once("<section").unwrap();
    assert_says(top, &["Incomplete: the hazard is too low"]);
    assert_says(rest, &["Left out", "F1"]);
}
