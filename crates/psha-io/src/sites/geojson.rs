//! Sites from GeoJSON points.

use std::path::Path;

use super::{Conventions, SiteList};
use crate::Problem;
use crate::context::Context;

pub(super) fn read(context: &mut Context, path: &Path, _: &str, _: Conventions) -> Option<SiteList> {
    context.fail(Problem::new("GeoJSON sites cannot be read yet").in_file(path));
    None
}
