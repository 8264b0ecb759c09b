//! The parts that the shapes' distributions are assembled from.

mod closed_form;
mod mapped;
mod mixture;
mod table;
mod weights;

pub(crate) use closed_form::{Bounded, ClosedForm, Step};
pub(crate) use mapped::{DistanceMap, Mapped};
pub(crate) use mixture::Mixture;
pub(crate) use table::{Cell, Table};
pub(crate) use weights::Weights;
