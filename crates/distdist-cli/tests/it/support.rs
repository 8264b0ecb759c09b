//! Runs the command and reads what it writes.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_distdist");

/// What a command printed.
pub(crate) struct Printed {
    pub(crate) out: String,
    pub(crate) err: String,
}

/// A command that knows nothing of any cluster that the tests themselves run on.
pub(crate) fn program(name: &str) -> Command {
    let mut command = Command::new(name);
    for (key, _) in env::vars_os() {
        if ["SLURM_", "OMPI_", "PMI", "MV2_", "MPI_"].iter().any(|start| key.to_string_lossy().starts_with(start)) {
            command.env_remove(key);
        }
    }
    command
}

pub(crate) fn distdist() -> Command {
    program(BINARY)
}

#[track_caller]
pub(crate) fn succeed(command: &mut Command) -> Printed {
    exit_with(0, command)
}

#[track_caller]
pub(crate) fn exit_with(status: i32, command: &mut Command) -> Printed {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{out}{err}");
    Printed { out, err }
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}

/// Says, past the harness's capture, that a test was skipped. With `DISTDIST_NO_SKIP=1` that is a failure.
pub(crate) fn skip(why: &str) {
    assert!(env::var("DISTDIST_NO_SKIP").as_deref() != Ok("1"), "{why}, and DISTDIST_NO_SKIP=1");
    let line = format!("SKIPPED {}: {why}\n", std::thread::current().name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// Whether a tool is installed. If not, the test is reported as skipped.
pub(crate) fn has_tool(name: &str) -> bool {
    let found = env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(name).is_file());
    if !found {
        skip(&format!("{name} is not installed"));
    }
    found
}

pub(crate) fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

/// A quick native job, with `keys` above its tables and `tables` after them. The keys must give the sites.
pub(crate) fn small_job(keys: &str, tables: &str) -> String {
    format!(
        r#"coordinates = "geographic"
years = 50
ground_motion = "Cornell1979"
{keys}

[levels]
PGA = [0.01, 0.05, 0.2, 0.8]

[[source]]
name = "zone"
geometry = {{ shape = "polygon", rings = [[[13, 42], [14, 42], [13.8, 43], [13.2, 42.7]]] }}
depth_km = 10
magnitudes = {{ kind = "incremental", first = 5.5, bin_width = 1, rates = [0.1, 0.01] }}
{tables}
"#
    )
}

/// A temporary folder that commands run in.
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn with_job(text: &str) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("job.toml", text);
        scratch
    }

    pub(crate) fn with_case(name: &str) -> Self {
        Self::with_copy_of(&case(name))
    }

    pub(crate) fn with_copy_of(folder: &Path) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files(folder).iter().for_each(|(name, bytes)| scratch.write(name, bytes));
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub(crate) fn edit(&self, name: &str, from: &str, to: &str) {
        let text = self.read(name);
        assert_says(&text, &[from]);
        self.write(name, text.replacen(from, to, 1));
    }

    /// The command, with arguments that are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = distdist();
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> Printed {
        succeed(&mut self.command(arguments))
    }

    /// The message of a command that must refuse its input and print no result.
    #[track_caller]
    pub(crate) fn refuse(&self, arguments: &str) -> String {
        let printed = exit_with(1, &mut self.command(arguments));
        assert_eq!(printed.out, "");
        printed.err
    }

    pub(crate) fn table(&self, name: &str) -> Table {
        Table::read(&self.path(name))
    }

    /// The names in a folder, hidden ones too, in order.
    pub(crate) fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    pub(crate) fn assert_same_files(&self, first: &str, second: &str) {
        let [first, second] = [first, second].map(|folder| files(&self.path(folder)));
        assert!(!first.is_empty());
        assert_eq!(first.keys().collect::<Vec<_>>(), second.keys().collect::<Vec<_>>());
        first.iter().for_each(|(name, bytes)| assert!(*bytes == second[name], "{name} differs"));
    }
}

/// A folder's own files.
pub(crate) fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    paths.map(|path| (path.file_name().unwrap().to_str().unwrap().into(), fs::read(&path).unwrap())).collect()
}

/// A result file, without its comment.
pub(crate) struct Table {
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn read(path: &Path) -> Self {
        let reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_path(path);
        let mut reader = reader.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let cells = |record: &csv::StringRecord| record.iter().map(String::from).collect();
        let headings = cells(reader.headers().unwrap());
        Self { headings, rows: reader.records().map(|record| cells(&record.unwrap())).collect() }
    }

    #[track_caller]
    pub(crate) fn column(&self, heading: &str) -> Vec<&str> {
        let column = self.headings.iter().position(|known| known == heading);
        let column = column.unwrap_or_else(|| panic!("no {heading} in {:?}", self.headings));
        self.rows.iter().map(|row| row[column].as_str()).collect()
    }

    #[track_caller]
    pub(crate) fn numbers(&self, heading: &str) -> Vec<f64> {
        self.column(heading).iter().map(|cell| cell.parse().unwrap()).collect()
    }
}

#[track_caller]
pub(crate) fn assert_close(got: f64, want: f64, relative: f64) {
    assert!((got - want).abs() <= relative * want.abs(), "got {got:e}, want {want:e}");
}
