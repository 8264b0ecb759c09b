//! `--shard auto` under Open MPI's `mpirun`, on this machine's loopback.

use std::process::Command;

use crate::support::{BINARY, Scratch, assert_says, has_tool, program, skip, small_job, succeed};

/// Three ranks that each run this shell script.
fn mpirun(scratch: &Scratch, script: &str) -> Command {
    let mut command = program("mpirun");
    command.current_dir(scratch.path(".")).env("DISTDIST", BINARY);
    command.args(["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--host", "localhost:3", "-n", "3"]);
    command.args(["--mca", "oob_tcp_if_include", "lo", "--mca", "plm_rsh_agent", "false", "sh", "-c", script]);
    command
}

#[test]
fn after_a_killed_rank_only_its_shard_is_computed_again() {
    if !has_tool("mpirun") {
        return;
    }
    if !succeed(program("mpirun").args(["--allow-run-as-root", "--version"])).out.contains("Open MPI") {
        return skip("mpirun is not Open MPI's");
    }
    let scratch =
        Scratch::with_job(&small_job("poes = [0.1]\nsites = { from = [13, 42], to = [14, 43], step = 0.1 }", ""));
    scratch.run("hazard job.toml --out single");

    // Once the others have finished, the system kills rank 1 part-way through its file, for exceeding a size limit.
    let rank = r#"exec "$DISTDIST" hazard job.toml --out parts --shard auto"#;
    let doomed = r#"if [ "$OMPI_COMM_WORLD_RANK" = 1 ]; then
        until [ -e parts/shard-1-of-3.bin ] && [ -e parts/shard-3-of-3.bin ]; do sleep 0.02; done
        ulimit -c 0; ulimit -f 4
    fi"#;
    let first = mpirun(&scratch, &format!("{doomed}\n{rank}")).output().unwrap();
    assert!(!first.status.success());
    assert_says(&String::from_utf8_lossy(&first.stderr), &["rank 1", "signal"]);
    assert!(scratch.names("parts").iter().any(|name| name.starts_with(".distdist-shard-2")));
    assert_says(&scratch.refuse("merge parts --out merged"), &["missing 1 of 3 shards: 2/3"]);

    let second = succeed(&mut mpirun(&scratch, rank));
    assert_says(&second.err, &["1/3: already finished", "2/3: wrote", "3/3: already finished"]);
    assert_eq!(scratch.names("parts"), ["shard-1-of-3.bin", "shard-2-of-3.bin", "shard-3-of-3.bin"]);
    scratch.run("merge parts --out merged");
    scratch.assert_same_files("single", "merged");
}
