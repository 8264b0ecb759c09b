//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::Error;

/// Writes `bytes` under a temporary name and renames it to `path`, so that a kill or a full disk leaves an earlier
/// file whole. A device or a pipe, such as `/dev/stdout`, is written directly.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, bytes).map_err(Error::file(path, "write"));
    }
    let mut file = Pending::create(path.to_owned())?;
    file.write(bytes)?;
    file.commit()
}

/// A file under a temporary name beside its final one. Dropping it removes it.
#[derive(Debug)]
pub(super) struct Pending {
    file: File,
    temporary: tempfile::TempPath,
    path: PathBuf,
}

impl Pending {
    pub(super) fn create(path: PathBuf) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(Path::new("."));
        // Opened by us, because `tempfile` would make it unreadable to the rest of the user's group.
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".distdist-")
            .suffix(".tmp")
            .make_in(folder, |name| File::create_new(name))
            .map_err(Error::file(&path, "create"))?
            .into_parts();
        Ok(Self { file, temporary, path })
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.write_all(bytes).map_err(Error::file(&self.path, "write"))
    }

    /// Syncs first, since a network file system may report a full disk only then.
    pub(super) fn commit(self) -> Result<(), Error> {
        self.file.sync_data().map_err(Error::file(&self.path, "write"))?;
        drop(self.file);
        self.temporary.persist(&self.path).map_err(|failed| Error::file(&self.path, "write")(failed.error))
    }
}
