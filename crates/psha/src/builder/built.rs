//! A job whose description is finished.

use std::sync::Arc;

use crate::calculation::Calculation;
use crate::error::Error;
use crate::model::{Levels, Model, Settings, Site};

/// What [`JobBuilder::build`](super::JobBuilder::build) makes.
#[derive(Clone, Debug)]
pub struct BuiltJob {
    pub(super) model: Model,
    pub(super) levels: Levels,
    pub(super) sites: Arc<[Site]>,
    pub(super) settings: Settings,
    pub(super) warnings: Vec<String>,
}

impl BuiltJob {
    /// The sources and ground-motion models.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The intensity measures and their levels.
    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// The sites.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// What was set but has no effect. Show these beside [`Calculation::warnings`].
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Checks that the parts fit together and plans the work. `threads` is as in [`Settings::set_threads`].
    pub fn calculation(&self, threads: usize) -> Result<Calculation, Error> {
        let mut settings = self.settings.clone();
        settings.set_threads(threads)?;
        Calculation::new(&self.model, self.levels.clone(), Arc::clone(&self.sites), settings)
    }
}
