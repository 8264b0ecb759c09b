//! Files as people save them mean the same as clean ones.

use super::{Case, meaning, parts};

const FILES: [&str; 6] =
    ["job.ini", "sites.csv", "zones.xml", "points.xml", "source_tree.xml", "ground_motion_tree.xml"];

#[test]
fn encodings_and_line_ends_change_nothing() {
    let clean = Case::new().read();
    let saves: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace("utf-8", "ISO-8859-1").chars().map(|c| c as u8).collect(),
        |text| text.replace('\n', " \r\n\r\n").into(),
        |text| text.replace('\n', "\r").replace("  ", "\t").into(),
        |text| format!("\n\n{}", text.trim_end()).into(),
    ];
    for save in saves {
        let resaved = FILES.iter().fold(Case::new(), |case, name| {
            let bytes = save(&case.text(name));
            case.write(name, bytes)
        });
        let job = resaved.read();
        assert_eq!(meaning(&job), meaning(&clean));
        assert_eq!((job.description(), parts(&job, "zone")[0].name()), (clean.description(), "Rhône graben"));
    }
}

#[test]
fn other_ways_to_write_the_same_thing_change_nothing() {
    let clean = meaning(&Case::new().read());
    for (file, old, new) in [
        ("job.ini", "truncation_level = 3", "Truncation_Level: 3.0  # sigmas"),
        ("job.ini", "truncation_level = 3", "; was 4\n    truncation_level=3 ; now three\nsites =\nregion = "),
        ("job.ini", "[general]\n", ""),
        ("job.ini", "[output]", "  [Output Files] # the last section"),
        ("job.ini", "    \"PGA\": [0.02, 0.1, 0.4]}", "# a comment\n\n'pga': (2e-2, .1,  # g\n0.4\n),\n}"),
        ("job.ini", "\"SA(1.0)\"", "\u{201c}SA(1)\u{201d}"),
        ("job.ini", "quantiles = 0.15 0.85", "quantile_hazard_curves = [0.15, 0.85]"),
        ("job.ini", "poes = 0.1 0.02", "poes = 0.1,\n0.02"),
        ("job.ini", "= sites.csv", "= \".\\sites.csv\""),
        ("job.ini", "sites_csv = sites.csv", "sites = 8.54 47.37,7.59 47.56 0,\n  359.75\t46.5,"),
        ("job.ini", "sites_csv = sites.csv", "sites =\n  8.54 47.37\n  7.59 47.56\n  -0.25 46.5"),
        ("zones.xml", "7.5 47.0 8.0", "\n7.5\t47.0 <!-- west, then east -->\n 8.0"),
        ("zones.xml", "7.5 47.0 8.0 47.0", "<![CDATA[7.5,47.0 8.0,47.0]]>"),
        ("zones.xml", "aValue=\"3.1\"", "aValue = ' 3.1D0 '"),
        ("zones.xml", "nrml/0.4", "nrml/0.5"),
        ("zones.xml", "<nrml ", "<!DOCTYPE nrml>\n<nrml "),
        ("points.xml", "-0.5 46.5", "359.5 46.5"),
        ("source_tree.xml", "zones.xml points.xml", "\n  zones.xml\n  points.xml\n"),
        ("ground_motion_tree.xml", "[ChiouYoungs2014]", "\n  ChiouYoungs2014\n"),
    ] {
        assert_eq!(meaning(&Case::new().edit(file, old, new).read()), clean, "{new}");
    }
}

#[test]
fn a_list_of_sites_may_have_any_layout() {
    let clean = meaning(&Case::new().read());
    for text in [
        "8.54,47.37\n7.59,47.56\n-0.25,46.5",
        "Sites of the study\n\nName;Latitude;Longitude\nZürich;47,37;8,54\n;;\nBasel;47,56;7,59\nWest;46,5;359,75\n",
        "LONG\tLAT\n8.54\t47.37\n7.59\t47.56\n-0.25\t46.5\n",
        "\"lon\",\"lat\"\n\"8.540001\",\"47.37\"\n\"7.59\",\"47.56\"\n\"-0.25\",\"46.5\"\n",
    ] {
        assert_eq!(meaning(&Case::new().write("sites.csv", text).read()), clean, "{text}");
    }
}

#[test]
fn a_semicolon_does_not_hide_a_value() {
    Case::new().set("sites_csv", "").add("sites = 8.5 47.4 ; 7.6 47.6").fails(&["sites|not a number"]);
}
