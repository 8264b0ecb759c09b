//! Finding compilers and the library, and running commands.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub(crate) fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// Fails if a committed file is not `expected`, or rewrites it when `DISTDIST_BLESS` is set.
pub(crate) fn assert_current(path: &str, expected: &str) {
    if env::var_os("DISTDIST_BLESS").is_some() {
        fs::write(repository(path), expected).unwrap();
    }
    assert!(
        read(path) == expected,
        "{path} is stale: run DISTDIST_BLESS=1 cargo test -p distdist-ffi-tests interfaces"
    );
}

/// The shared library, which Cargo builds beside this test.
pub(crate) fn shared_library() -> PathBuf {
    env::current_exe().unwrap().with_file_name(format!("libdistdist_capi.{}", env::consts::DLL_EXTENSION))
}

/// A new directory for what the tests build, holding the library under the names that it is installed with.
pub(crate) static BUILD: LazyLock<PathBuf> = LazyLock::new(|| {
    // Some runners give each test a process of its own, and name the test in its arguments.
    let test = env::args().find(|argument| argument.contains("::")).unwrap_or_default().replace("::", "-");
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("ffi{test}"));
    let _ = fs::remove_dir_all(&directory);
    fs::create_dir_all(&directory).unwrap();
    for name in ["libdistdist.so", "libdistdist.so.0", "libdistdist.dylib", "libdistdist.0.dylib"] {
        std::os::unix::fs::symlink(shared_library(), directory.join(name)).unwrap();
    }
    directory
});

/// Whether a tool runs. If not, says that `what` was skipped, or fails when `DISTDIST_NO_SKIP` is 1.
pub(crate) fn available(tool: &Path, what: &str) -> bool {
    let found = Command::new(tool).arg("--version").output().is_ok_and(|output| output.status.success());
    if !found {
        let message = format!("SKIPPED {what}: {} is not installed", tool.display());
        assert!(env::var("DISTDIST_NO_SKIP").as_deref() != Ok("1"), "{message}, and DISTDIST_NO_SKIP forbids that");
        // The test harness hides `eprintln!` when a test passes.
        let _ = writeln!(std::io::stderr(), "{message}");
    }
    found
}

/// The standard output of a command that must succeed and write nothing to standard error.
pub(crate) fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && stderr.is_empty(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}
