//! Kills, full disks, closed pipes and terminals.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::{BINARY, Scratch, assert_says, exit_with, files, has_tool, program, small_job, succeed};

const JOB: &str = "poes = [0.1]\nsites = { from = [13, 42], to = [14, 43], step = 0.1 }";

fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut command = program("sh");
    command.current_dir(scratch.path(".")).env("DISTDIST", BINARY).args(["-c", script]);
    command
}

#[test]
fn a_full_disk_leaves_earlier_results_whole() {
    let scratch = Scratch::with_job(&small_job(JOB, ""));
    scratch.run("hazard job.toml --out out");
    let (names, before) = (scratch.names("out"), files(&scratch.path("out")));
    // A limit on the size of files makes writes fail as a full disk does: here early, and after some files are whole.
    for blocks in [1, 20] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; \"$DISTDIST\" hazard job.toml --out out --set years=1");
        let printed = exit_with(1, &mut shell(&scratch, &script));
        assert_says(&printed.err, &["error: out/", "cannot write"]);
        assert_eq!((printed.out.as_str(), &scratch.names("out")), ("", &names));
        assert!(files(&scratch.path("out")) == before);
    }
}

#[test]
fn a_kill_leaves_earlier_results_whole_and_the_next_run_tidies_up() {
    let scratch = Scratch::with_job(&small_job(JOB, ""));
    scratch.run("hazard job.toml --out out");
    let (names, before) = (scratch.names("out"), files(&scratch.path("out")));
    let mut long = scratch.command("hazard job.toml --out out --threads 1 --set sites.step=0.002");
    let mut child = long.stdout(Stdio::null()).spawn().unwrap();
    let is_written = |hidden: &String| scratch.path(&format!("out/{hidden}/hazard_curve-mean-PGA.csv")).exists();
    while !scratch.names("out").iter().any(is_written) {
        assert!(child.try_wait().unwrap().is_none(), "the run ended before it could be killed");
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert!(files(&scratch.path("out")) == before);
    scratch.run("hazard job.toml --out out");
    assert_eq!(scratch.names("out"), names);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let scratch = Scratch::with_job(&small_job(JOB, ""));
    for arguments in ["hazard job.toml --out out", "check job.toml", "models", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        succeed(scratch.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer));
    }
    assert_eq!(scratch.table("out/hazard_map-mean.csv").rows.len(), 121);
}

#[test]
fn a_full_standard_output_is_a_failure() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    assert_says(&exit_with(1, program(BINARY).arg("models").stdout(full)).err, &["standard output"]);
}

#[test]
fn a_terminal_changes_no_result_and_a_pipe_gets_no_progress() {
    let scratch = Scratch::with_job(&small_job(JOB, ""));
    assert!(!scratch.run("hazard job.toml --out piped").err.contains(['\r', '\u{1b}']));
    if has_tool("script") {
        succeed(&mut shell(&scratch, "script -qec '\"$DISTDIST\" hazard job.toml --out watched' /dev/null"));
        scratch.assert_same_files("piped", "watched");
    }
}
