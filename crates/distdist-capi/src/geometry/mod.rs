//! Shapes and the distributions of distance to them.

mod cartesian;
mod distance;
mod earth;
mod floating;
mod query;
mod shape;
mod sites;

pub use cartesian::*;
pub use distance::*;
pub use earth::*;
pub use floating::*;
pub use query::*;
pub use shape::*;
pub use sites::*;
