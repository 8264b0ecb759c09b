//! Sites, site models and regions.

use super::{Case, remarks};

fn vs30(job: &psha_io::Job) -> Vec<f64> {
    job.sites().iter().map(|site| site.conditions().vs30().unwrap()).collect()
}

/// The count, the first, middle and last site, and the sums of all, from OpenQuake 3.26.2.
#[test]
fn a_region_has_openquakes_sites() {
    let region = |ring, spacing| Case::new().set("region", ring).set("region_grid_spacing", spacing);
    let hull = Case::new().set("sites_csv", "").add("site_model_file = site_model.xml\nregion_grid_spacing = 20");
    for (case, count, samples, sums) in [
        (
            region("-1.0 -1.5, -1.0 0.7, 1.0 0.7, 1.0 -1.5", "10"),
            624,
            [[-1.00005, -0.01933], [0.07914, -0.01933], [1.06918, -1.54818]],
            [21.39248, -264.59328],
        ),
        (
            region("10 44, 14 46.5, 12.5 44, 15 41, 9.5 42.25", "37"),
            128,
            [[9.49912, 42.17468], [12.27934, 43.83842], [15.23923, 41.17643]],
            [1559.70575, 5542.43881],
        ),
        (
            region("176 -38, -177.5 -36, -179 -42.5", "50"),
            120,
            [[-179.99042, -38.24747], [-177.30383, -36.44882], [179.98156, -37.79781]],
            [-1094.45189, -4667.93706],
        ),
        (
            region("113 -10, 154 -10, 154 -44, 113 -44", "100"),
            1687,
            [[112.61473, -9.92795], [133.66908, -45.90082], [155.0577, -36.00828]],
            [225465.76324, -45130.14604],
        ),
        (hull, 93, [[-0.2004, 46.47071], [4.58437, 47.37003], [8.568, 47.37003]], [414.06066, 4377.8938]),
    ] {
        let sites: Vec<_> = case.read().sites().iter().map(psha::Site::position).collect();
        assert_eq!(sites.len(), count);
        assert_eq!([sites[0], sites[count / 2], sites[count - 1]], samples);
        assert!((0..2).all(|axis| (sites.iter().map(|site| site[axis]).sum::<f64>() - sums[axis]).abs() < 1e-6));
    }
}

#[test]
fn a_region_that_has_no_grid_is_refused() {
    for (ring, expected) in [
        ("0 0, 1 1, 1 0, 0 1", "cross"),
        ("0 0, 1 1", "region"),
        ("0 80, 120 80, -120 80", "180 degrees"),
        ("0 89, 90 89, 45 89.99", "list its sites"),
    ] {
        Case::new().set("region", ring).set("region_grid_spacing", "10").fails(&[expected]);
    }
    Case::new().set("region", "0 0, 1 0, 1 1").fails(&["region_grid_spacing|missing"]);
}

#[test]
fn sites_take_the_ground_of_the_nearest_place_in_the_site_model() {
    let job = Case::new().add("site_model_file = site_model.xml").read();
    assert_eq!((vs30(&job), job.site_name(1)), (vec![400.0, 550.0, 900.0], Some("Basel")));
    let [zurich, west] = [0, 2].map(|site| job.sites()[site].conditions());
    assert_eq!((zurich.vs30_measured(), zurich.backarc(), zurich.z1pt0_m()), (Some(false), Some(true), Some(120.0)));
    assert_eq!((west.z1pt0_m(), west.z2pt5_km()), (None, Some(0.5)));

    let untyped =
        Case::new().add("site_model_file = site_model.xml").edit("site_model.xml", " vs30Type=\"measured\"", "");
    assert_eq!(untyped.read().sites()[1].conditions().vs30_measured(), None);

    let far = Case::new().add("site_model_file = site_model.xml").set("sites", "8.55 47.35, 8.55 47.45");
    far.fails(&["site_model_file|(8.55, 47.45) is 11.1 km away"]);
}

#[test]
fn a_site_model_alone_gives_the_sites_and_falls_back_on_the_reference_values() {
    let case = Case::new().write("a.csv", "lon,lat,vs30\n8,47,300\n").write("b.csv", "lat,lon,vs30\n46,7,450\n");
    let job = case.set("sites_csv", "").add("site_model_file = a.csv b.csv").read();
    assert_eq!((vs30(&job), job.sites()[1].position()), (vec![300.0, 450.0], [7.0, 46.0]));
    assert_eq!(job.sites()[0].conditions().z2pt5_km(), Some(1.5));
}

#[test]
fn a_reference_vs30_displaces_that_of_sites_csv_aloud() {
    let case = Case::new().write("sites.csv", "lon,lat,vs30\n8,47,300\n");
    let job = case.read();
    assert!(vs30(&job) == [760.0] && remarks(&job).contains("displaces the values in sites_csv"));
    assert_eq!(vs30(&case.set("reference_vs30_value", "").read()), [300.0]);
}

#[test]
fn doubtful_sites_are_explained() {
    for (sites, expected) in [
        ("lon,lat\n8,47\n9,47\n8.000001,47\n", "sites.csv:4|repeated site|line 2"),
        ("lon,lat\n8,47\n#DIV/0!,46\n", "sites.csv:3|spreadsheet's error"),
        ("#N/A;46\n8;47\n", "sites.csv:1|spreadsheet's error"),
        ("name,lon,lat\na,8,7\nb,9,6\nTotal,17,13\n", "sites.csv:4|summary"),
        ("lon,lat\n35.7,139.7\n", "sites.csv:2|swapped"),
        ("lon,lat\n465000,5247000\n", "sites.csv:2|projected"),
        ("lon,lat,depth\n8,47,0.2\n", "sites.csv:2|surface"),
    ] {
        Case::new().write("sites.csv", sites).fails(&[expected]);
    }
    Case::new().set("sites", "8 47, 9 47, 8 47").fails(&["site 3|repeated site"]);
    assert!(remarks(&Case::new().set("sites", "47.37 8.54").read()).contains("swapped"));
}
