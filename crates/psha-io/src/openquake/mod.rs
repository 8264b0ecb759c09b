//! OpenQuake's `job.ini` and the NRML files that it names.

use std::path::Path;

use crate::context::Context;
use crate::job::Parts;
use crate::{Problem, ReadOptions};

pub(crate) fn read(context: &mut Context, path: &Path, _: &ReadOptions) -> Option<Parts> {
    context.fail(Problem::new("job.ini cannot be read yet").in_file(path));
    None
}
