//! What a broken native job is told.

use crate::native::{JOB, read, zones};

#[test]
fn each_fault_is_reported_once_with_its_line_and_cause() {
    let cases = [
        ("years", "yaers = 1\nyears", "job.toml:2: unknown key \"yaers\"; did you mean \"years\"?"),
        ("years", "version = 2\nnew = 1\nyears", "job.toml:2: version: this distdist reads version 1"),
        ("years = 50\n", "", "job.toml: the key \"years\" is missing"),
        ("50", "'50'", "job.toml:2: years: expected a number, without quotes"),
        ("50", "nan", "job.toml:2: years: expected a finite number"),
        ("years", "poes = [10]\nyears", "job.toml:2: poes: expected a probability above 0 and below 1"),
        ("[[13.4, 42.3]]", "[[13.4, 142.3]]", "job.toml:3: sites: "),
        ("[[13.4, 42.3]]", "[[13.4, 42.3],\n[13.4, 42.3]]", "job.toml:4: site 2 (13.4, 42.3): repeated site"),
        ("[[13.4, 42.3]]", "'none.csv'", "job.toml:3: sites: none.csv"),
        ("[[13.4, 42.3]]", "{ from = [0, 0], to = [9, 9], step = 1e-9 }", "too many sites in the grid"),
        ("Cornell1979", "Cornel1979", "job.toml:4: ground_motion: unknown ground-motion model"),
        ("\"Cornell1979\"", "[{ model = 'Cornell1979', weight = 0.5 }]", "sum to 0.5, not 1"),
        ("PGA", "SA(1.0)", "a key with brackets goes in quotes"),
        ("PGA", "PGV", "Cornell1979 does not predict PGV"),
        (
            "PGA",
            "truncation = 3\nPGA",
            "job.toml:6: levels.truncation: \"truncation\" is not a measure; it is a key of",
        ),
        ("0.1, 0.2", "0.2, 0.1", "must ascend"),
        ("depth_km", "depth", "job.toml:11: source \"north\": unknown key \"depth\"; did you mean \"depth_km\"?"),
        ("depth_km = 10", "truncation = 3", "write it above the first [table]"),
        ("min = 5", "min = 8", "job.toml:10: source \"north\": magnitudes: Mmin 8 is not below Mmax 7"),
        ("rate = 0.1", "rate = 0.1, a = 3", "give \"rate\" or \"a\", not both"),
        ("min = 5", "bin_width = 0.2, min = 4.5", "multiples of the width"),
        ("[13.5, 43]", "[13, 43], [14.2, 43]", "job.toml:9: source \"north\": geometry: "),
        ("= 10", "= 10\nruptures = { aspect_ratio = 2 }", "finite ruptures need the key \"scaling\""),
        (
            "= 10",
            "= 30\nruptures = { scaling = 'WC1994', aspect_ratio = 1, upper_depth_km = 0, lower_depth_km = 20, \
             strike = 0, dip = 90, rake = 0 }",
            "job.toml:7: source \"north\": the hypocentral depth 30 km is outside the seismogenic layer",
        ),
        ("= 10", "= 10\nregion = 'slub'\n[region.slab]\nminimum_magnitude = 5", "did you mean \"slab\"?"),
        (
            "= 10",
            "= 10\n[[branch_set]]\nsources = 'nort'\nbranches = [{ max = 8, weight = 1 }]",
            "did you mean \"north\"?",
        ),
        ("= 10", "= 10\n[[branch_set]]\nbranches = [{ max = 8, b = 1, weight = 1 }]", "not both"),
        ("= 10", "= 10\n[disaggregation]", "give \"poes\", \"return_periods\" or \"levels\""),
    ];
    for (from, to, cause) in cases {
        let message = read(&JOB.replacen(from, to, 1), &[], &[]).expect_err(to);
        assert!(message.contains(cause) && message.lines().count() == 1, "{to}: {message}");
    }
}

#[test]
fn all_faults_are_reported_at_once() {
    let job = JOB.replace("50", "-1").replace("42.3", "95").replace("b = 1", "b = 0").replace("1979", "1997");
    let message = read(&job, &[("tolerence", "0.01")], &[]).unwrap_err();
    for part in ["job.toml:2:", "job.toml:3:", "job.toml:4:", "job.toml:10:", "override \"tolerence\""] {
        assert_eq!(message.lines().filter(|line| line.contains(part)).count(), 1, "{part} in {message}");
    }
}

#[test]
fn a_features_fault_names_its_own_file_and_line() {
    let file = zones([r#""name": "west", "rate": 0.1, "b": -1"#, r#""rate": 0.1, "b": 1, "dept_km": 30"#]);
    let table = "[{ file = 'zones.geojson', magnitudes = { min = 5, max = 7 } }]";
    let message = read(JOB, &[("source", table)], &[("zones.geojson", &file)]).unwrap_err();
    assert!(message.contains("zones.geojson:2: source \"west\": magnitudes: the b-value"), "{message}");
    assert!(message.contains("zones.geojson:3: source \"zones 2\": dept_km: unknown property"), "{message}");
}

#[test]
fn a_cut_or_deeply_nested_file_is_refused() {
    for end in 0..JOB.find("max = 7 }").unwrap() + 9 {
        assert!(read(&JOB[..end], &[], &[]).unwrap_err().starts_with("job.toml"), "{end}");
    }
    for deep in [format!("a = {}", "[".repeat(100_000)), format!("{}a = 1", "a.".repeat(100_000))] {
        assert!(read(&deep, &[], &[]).unwrap_err().starts_with("job.toml"));
    }
}
