//! Sites from GeoJSON, against the same sites from CSV.

use crate::support::{Scratch, assert_says, small_job};

const LAYER: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"fid": 1, "Name": "Dam", "Vs30": null}, "geometry": {"type": "Point", "coordinates": [13.5, 42.25]}},
{"type": "Feature", "properties": {"fid": 2, "Name": "Quay", "Vs30": "250", "lon": 13.75, "lat": 42.5}, "geometry": {"type": "MultiPoint", "coordinates": [[13.75, 42.5, 0]]}}
]}"#;

fn with_sites(text: &str) -> Scratch {
    let job = small_job("sites = \"sites.txt\"\nsite_conditions = { vs30 = 760 }", "ruptures = { rake = 0 }");
    let scratch = Scratch::with_job(&job.replace("Cornell1979", "BooreAtkinson2008"));
    scratch.write("sites.txt", text);
    scratch
}

#[test]
fn a_layer_of_points_gives_the_curves_of_the_same_csv() {
    let (layer, table) =
        (with_sites(LAYER), with_sites("name,lon,lat,vs30\nDam,13.5,42.25,760\nQuay,13.75,42.5,250\n"));
    assert_says(&layer.run("hazard job.toml --out out").err, &["\"Vs30\" is empty in 1 of the features"]);
    table.run("hazard job.toml --out out");
    let [layer, table] = [layer, table].map(|scratch| scratch.table("out/hazard_curve-mean-PGA.csv").rows);
    assert_eq!((layer.len(), &layer), (2, &table));
}

#[test]
fn faults_name_their_feature() {
    for (from, to, cause) in [
        ("13.75, 42.5, 0", "42.5, 13.75", "swapped"),
        ("13.75, 42.5, 0", "13.5, 42.25], [13.5, 42.25", "repeated site"),
        ("\"250\"", "\"soft\"", "not a number"),
        ("\"Vs30\": \"250\"", "\"vs3\": 250", "did you mean \"vs30\""),
        ("MultiPoint", "LineString", "must be a Point"),
    ] {
        assert_says(&with_sites(&LAYER.replace(from, to)).refuse("check job.toml"), &["sites.txt:3", cause]);
    }
}
