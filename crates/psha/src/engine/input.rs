//! What the engine is given, and what it returns.

use std::sync::Arc;

use crate::gmm::{GroundMotionModel, Input};
use crate::model::{Magnitudes, MaximumDistance, Site, Source};
use crate::numeric::sphere::Axes;

/// Sources that share ground-motion models and limits: one tectonic region.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// Each model with its weight. Weights only steer error control; rates come back for each model.
    pub(crate) models: Vec<(f64, Arc<dyn GroundMotionModel>)>,
    pub(crate) maximum_distance: MaximumDistance,
    pub(crate) minimum_magnitude: f64,
    pub(crate) groups: Vec<Group>,
}

/// Sources whose rates come back summed. Fewer groups run faster. The weights are each variant's probability in the
/// whole logic tree; they steer error control, and scale the rates in a [`Batch`].
#[derive(Clone, Debug)]
pub(crate) enum Group {
    /// Any number of sources with their own magnitudes: one variant.
    Fixed { weight: f64, sources: Vec<Arc<Source>> },
    /// One source, with a variant for each of these magnitude distributions.
    Varied { source: Arc<Source>, variants: Vec<(f64, Magnitudes)> },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// In standard deviations; zero leaves only the median.
    pub(crate) truncation: Option<f64>,
    pub(crate) tolerance: f64,
    /// Lower annual rates need no less error than this one.
    pub(crate) least_rate: f64,
    /// One runs everything on the caller's thread.
    pub(crate) threads: usize,
    /// Leaves out the ring path, so that it can be checked.
    pub(crate) direct_only: bool,
}

/// A site with its axes, which mean nothing in Cartesian jobs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SiteFrame<'a> {
    pub(crate) site: &'a Site,
    pub(crate) axes: Axes,
}

impl<'a> SiteFrame<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        Self { site, axes: Axes::at(site.position()) }
    }
}

/// One site's annual rates of exceedance.
#[derive(Clone, Debug)]
pub(crate) struct Rates {
    /// Rows as long as all the measures' levels together, by region, group, variant and model. They are finite, not
    /// negative, and do not increase with the level.
    pub(crate) values: Vec<f64>,
    /// At each level, the estimated error of the mean over the logic tree, on the scale of the tolerance.
    pub(crate) errors: Vec<f64>,
}

/// The bins of a disaggregation, as far as quadrature must know them.
#[derive(Clone, Copy)]
pub(crate) struct Bins<'a> {
    /// Ascending edges.
    pub(crate) magnitudes: &'a [f64],
    pub(crate) distances_km: &'a [f64],
    /// The distance that is binned.
    pub(crate) distance: Input,
    /// From a rupture's distance, ln(median) and sigma: its probability of exceeding the level, and half the sum of
    /// its parts in the bins with the sign changed from each bin to the next. That alternating sum has a jump or a
    /// corner wherever any bin's part has, and so shows their errors. Last comes its bin of epsilon.
    pub(crate) exceedance: &'a dyn Fn(f64, f64, f64) -> ([f64; 2], usize),
}

/// Quadrature nodes of one rupture of one source, under one ground-motion model.
#[derive(Debug)]
pub(crate) struct Batch<'a> {
    pub(crate) source: &'a Source,
    pub(crate) magnitude: f64,
    /// The annual rate of occurrence at each node, times the weights of the model and of the variants.
    pub(crate) rates: &'a [f64],
    /// The distance that is binned.
    pub(crate) distances_km: &'a [f64],
    pub(crate) ln_median: &'a [f64],
    pub(crate) sigma: &'a [f64],
}
