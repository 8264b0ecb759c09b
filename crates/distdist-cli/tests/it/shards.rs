//! `--shard` and `merge`.

use std::fs;

use crate::support::{Scratch, assert_says, files, small_job, succeed};

fn row_of_sites() -> Scratch {
    Scratch::with_job(&small_job("poes = [0.1]\nsites = { from = [13, 42.4], to = [14, 42.4], step = 0.1 }", ""))
}

fn run_shards(scratch: &Scratch, job: &str, count: usize) {
    (1..=count).for_each(|number| drop(scratch.run(&format!("hazard {job} --out parts --shard {number}/{count}"))));
}

#[test]
fn merged_shards_are_the_bytes_of_a_single_run() {
    let named = "poes = [0.1]\nsites = [[13.5, 42.4], { name = \"Quay, east\", at = [14.2, 42.6] }, [-30, 0]]";
    let study = small_job(&format!("maximum_distance_km = 300\n{named}"), "[disaggregation]\nepsilon_bins = [0, 1]");
    // So many sites that the report's map is binned, most of them beyond the zone's reach.
    let map =
        small_job("poes = [0.1]\nmaximum_distance_km = 60\nsites = { from = [6, 35], to = [21, 50], step = 0.2 }", "");
    for (scratch, job, count) in [
        (Scratch::with_job(&study), "job.toml", 2),
        (Scratch::with_job(&map), "job.toml", 3),
        (row_of_sites(), "job.toml", 1),
        // More shards than sites.
        (Scratch::with_case("tree-uncertainties"), "job.ini", 6),
        (Scratch::with_case("tree-changes"), "job.ini", 2),
    ] {
        let single = scratch.run(&format!("hazard {job} --out single"));
        run_shards(&scratch, job, count);
        fs::remove_file(scratch.path(job)).unwrap();
        let merged = scratch.run("merge parts --out merged");
        scratch.assert_same_files("single", "merged");
        assert_eq!(merged.out, single.out);
        assert_eq!(merged.err.replace("to merged", "to single"), single.err);
    }
}

#[test]
fn shares_are_even_in_cost_and_not_in_sites() {
    // Only the first few of these 301 sites are within reach.
    let sites = "maximum_distance_km = 100\nsites = { from = [13, 42.4], to = [43, 42.4], step = 0.1 }";
    let scratch = Scratch::with_job(&small_job(sites, "").replace("rates = [0.1, 0.01]", "rates = [0.1, 0.01, 0.001]"));
    let said = scratch.run("hazard job.toml --out parts --shard 1/2").err;
    let count: usize = said.split("wrote ").nth(1).and_then(|rest| rest.split(' ').next()?.parse().ok()).unwrap();
    assert!(count < 140, "{said}");
}

#[test]
fn a_slurm_array_gives_each_task_its_shard() {
    let scratch = row_of_sites();
    for id in ["0", "1", "2"] {
        let array = [("ID", id), ("MIN", "0"), ("MAX", "2"), ("COUNT", "3")];
        let array = array.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value));
        succeed(scratch.command("hazard job.toml --out parts --shard auto").envs(array));
    }
    assert_eq!(scratch.names("parts"), ["shard-1-of-3.bin", "shard-2-of-3.bin", "shard-3-of-3.bin"]);
    scratch.run("merge parts --job job.toml");
    assert_eq!(scratch.table("parts/hazard_map-mean.csv").rows.len(), 11);
}

#[test]
fn missing_repeated_and_foreign_shards_are_refused() {
    let scratch = row_of_sites();
    run_shards(&scratch, "job.toml", 3);
    scratch.run("hazard job.toml --out other --shard 2/3 --set truncation=2");
    scratch.run("hazard job.toml --out halves --shard 2/2");
    let ends = "parts/shard-1-of-3.bin parts/shard-3-of-3.bin";
    for (shards, cause) in [
        (ends.into(), "missing 1 of 3 shards: 2/3"),
        ("parts parts/shard-2-of-3.bin".into(), "shard 2/3 is repeated"),
        (format!("{ends} other"), "another job"),
        (format!("{ends} halves"), "one of 2"),
        (format!("{ends} job.toml"), "not a shard"),
        ("parts --job job.toml --set years=1".into(), "another job"),
        (".".into(), "has no shard"),
    ] {
        assert_says(&scratch.refuse(&format!("merge {shards} --out merged")), &[cause]);
    }
    assert_eq!(scratch.names("merged"), [""; 0]);
}

#[test]
fn a_damaged_shard_is_refused_and_computed_again() {
    let (scratch, name) = (row_of_sites(), "parts/shard-2-of-2.bin");
    run_shards(&scratch, "job.toml", 2);
    let whole = fs::read(scratch.path(name)).unwrap();
    let changed = |place: usize, bits: u8| {
        let mut bytes = whole.clone();
        bytes[place] ^= bits;
        bytes
    };
    for (bytes, cause) in [
        (Vec::new(), "truncated"),
        (whole[..whole.len() - 1].to_vec(), "truncated"),
        ([&whole[..], b"\n"].concat(), "goes on"),
        (changed(whole.len() - 40, 1), "checksum"),
        (changed(27, 0x7f), "truncated"),
        (changed(16, 3), "format 2"),
    ] {
        scratch.write(name, bytes);
        assert_says(&scratch.refuse("merge parts --out merged"), &[name, cause]);
        assert_eq!(scratch.names("merged"), [""; 0]);
        assert_says(&scratch.run("hazard job.toml --out parts --shard 2/2").err, &["wrote"]);
    }
    scratch.run("merge parts --out merged");
}

#[test]
fn a_finished_shard_is_kept_until_its_job_changes() {
    let (scratch, command) = (row_of_sites(), "hazard job.toml --out parts --shard 1/2");
    let modified = || fs::metadata(scratch.path("parts/shard-1-of-2.bin")).unwrap().modified().unwrap();
    scratch.run(command);
    let (before, bytes) = (modified(), files(&scratch.path("parts")));
    assert_says(&scratch.run(command).err, &["already finished"]);
    assert_eq!(modified(), before);
    scratch.edit("job.toml", "depth_km = 10", "depth_km = 11");
    assert_says(&scratch.run(command).err, &["wrote"]);
    assert_ne!(files(&scratch.path("parts")), bytes);
}
