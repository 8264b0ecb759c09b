//! Ground-motion models: the median and scatter of shaking, given an earthquake and a site.

mod block;
mod catalogue;
mod coefficients;
mod distances;
mod input;
mod kernel;
mod measure;
mod model;
mod needs;
mod published;
mod renamed;
mod resolve;
mod runs;
mod rupture;
mod site;
mod site_key;
mod site_parameter;
mod site_values;
mod specification;
mod table_model;
mod validity;

pub use catalogue::{CatalogueEntry, catalogue};
pub use distances::Distances;
pub use input::Input;
pub use measure::Measure;
pub use model::GroundMotionModel;
pub use needs::Needs;
pub use resolve::{Arguments, Resolver, by_name};
pub use rupture::Rupture;
pub use site::SiteConditions;
pub(crate) use site_key::SiteKey;
pub use site_parameter::SiteParameter;
pub use specification::{Argument, Specification};
pub use table_model::{TableModel, TableRow};
pub use validity::Validity;
