//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::Error;

/// Work that took longer than this is worth the wait for the disk, so that it also outlives a power cut.
const WORTH_SYNCING: Duration = Duration::from_secs(2);
/// Held by the process that fills a staging folder. The system lets go of it when that process dies.
const LOCK: &str = ".lock";

/// Writes `bytes` under a temporary name and renames it to `path`, so that a kill or a full disk leaves an earlier
/// file whole. A device or a pipe, such as `/dev/stdout`, is written directly.
///
/// # Errors
/// When the file cannot be created, written or renamed.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return fs::write(path, bytes);
        }
        // Renaming onto a link would replace the link and leave its file as it was.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        // Opened here, because `tempfile` would make it unreadable to the rest of the user's group.
        let (mut file, temporary) = tempfile::Builder::new()
            .prefix(".distdist-")
            .make_in(path.parent().unwrap_or(Path::new(".")), |name| File::create_new(name))?
            .into_parts();
        file.write_all(bytes)?;
        close(file)?;
        Ok(temporary.persist(path)?)
    };
    write().map_err(Error::file(path, "write"))
}

/// A hidden folder where files grow until all of them are whole. Dropping it removes what was not moved into place.
#[derive(Debug)]
pub(super) struct Staging {
    // First, so that it is closed before its folder is removed.
    _lock: File,
    hidden: TempDir,
    folder: PathBuf,
    started: Instant,
}

impl Staging {
    /// Creates `folder` if need be, and clears away what killed runs with the same `purpose` left in it.
    pub(super) fn new(folder: &Path, purpose: &str) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::file(folder, "create this folder"))?;
        let prefix = format!(".distdist-{purpose}-");
        remove_abandoned(folder, &prefix);
        let create = || {
            let hidden = tempfile::Builder::new().prefix(&prefix).tempdir_in(folder)?;
            // Locked before it has its name, so that no other run can take the folder for abandoned. Where the file
            // system has no locks, nothing is ever taken for abandoned.
            let unnamed = hidden.path().join(".new");
            let lock = File::create_new(&unnamed)?;
            if lock.try_lock().is_ok() {
                fs::rename(unnamed, hidden.path().join(LOCK))?;
            }
            Ok(Self { _lock: lock, hidden, folder: folder.to_owned(), started: Instant::now() })
        };
        create().map_err(Error::file(folder, "write in this folder"))
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Holds no file open between calls: a job can have more files than a process has descriptors.
    pub(super) fn append(&self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        let append = || {
            if Path::new(name).file_name().is_none_or(|last| last != name) {
                return Err(io::ErrorKind::InvalidFilename.into());
            }
            let mut file = OpenOptions::new().append(true).create(true).open(self.hidden.path().join(name))?;
            file.write_all(bytes)?;
            close(file)
        };
        append().map_err(Error::file(&self.folder.join(name), "write"))
    }

    /// Moves the files into place, in this order, after finding all that could stop it half way.
    pub(super) fn commit(&self, names: &[String]) -> Result<(), Error> {
        let sync = self.started.elapsed() > WORTH_SYNCING;
        for name in names {
            let path = self.folder.join(name);
            if path.is_dir() {
                return Err(Error::file(&path, "write")(io::ErrorKind::IsADirectory.into()));
            }
            if sync {
                let file = OpenOptions::new().append(true).open(self.hidden.path().join(name));
                file.and_then(|file| file.sync_data()).map_err(Error::file(&path, "write"))?;
            }
        }
        names.iter().try_for_each(|name| {
            let path = self.folder.join(name);
            fs::rename(self.hidden.path().join(name), &path).map_err(Error::file(&path, "write"))
        })
    }
}

/// Only tidies, so a failure is of no consequence.
fn remove_abandoned(folder: &Path, prefix: &str) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(prefix) {
            let lock = OpenOptions::new().write(true).open(entry.path().join(LOCK));
            if lock.is_ok_and(|lock| lock.try_lock().is_ok()) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
    }
}

/// A network file system may report a full disk only on closing, and dropping a `File` would hide that.
#[cfg(unix)]
fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

#[cfg(not(unix))]
fn close(file: File) -> io::Result<()> {
    file.sync_data()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[test]
    fn nothing_changes_before_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        write_file(&folder.path().join("a"), b"old").unwrap();
        for (commit, want) in [(false, "old"), (true, "new and whole")] {
            let staging = Staging::new(folder.path(), "test").unwrap();
            staging.append("a", b"new").unwrap();
            staging.append("a", b" and whole").unwrap();
            if commit {
                staging.commit(&["a".into()]).unwrap();
            }
            drop(staging);
            assert_eq!(fs::read_to_string(folder.path().join("a")).unwrap(), want);
            assert_eq!(names(folder.path()), ["a"]);
        }
    }

    #[test]
    fn an_obstacle_stops_the_commit_before_its_first_rename() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("b")).unwrap();
        let staging = Staging::new(folder.path(), "test").unwrap();
        staging.append("a", b"1").unwrap();
        staging.append("b", b"2").unwrap();
        assert!(staging.commit(&["a".into(), "b".into()]).is_err());
        assert!(!folder.path().join("a").exists());
    }

    #[test]
    fn only_the_folders_of_dead_runs_are_cleared() {
        let folder = tempfile::tempdir().unwrap();
        let live = Staging::new(folder.path(), "test").unwrap();
        let dead = folder.path().join(".distdist-test-dead");
        fs::create_dir(&dead).unwrap();
        fs::write(dead.join(LOCK), "").unwrap();
        let _next = Staging::new(folder.path(), "test").unwrap();
        assert!(!dead.exists());
        live.append("a", b"still here").unwrap();
    }
}
