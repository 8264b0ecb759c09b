//! The owned distribution that shapes return, and the forwarding that lets pointers act as distributions.

use std::sync::Arc;

use crate::Distribution;

/// A shape prepared for one site: the [`Distribution`] of the distance between them.
///
/// It does not borrow the shape, and is cheap to clone.
#[derive(Debug, Clone)]
pub struct Distance(Arc<dyn Distribution>);

impl From<Box<dyn Distribution>> for Distance {
    fn from(distribution: Box<dyn Distribution>) -> Self {
        Self(distribution.into())
    }
}

impl Distance {
    fn inner(&self) -> &dyn Distribution {
        &*self.0
    }
}

/// Forwards every method, so that the overrides of the inner type are kept.
macro_rules! forward {
    ([$($generics:tt)*] $outer:ty, $inner:expr) => {
        impl<$($generics)*> Distribution for $outer {
            forward!(@methods $inner;
                min() -> f64; max() -> f64; mean() -> f64; variance() -> f64; kinks() -> Vec<f64>;
                cdf(distance: f64) -> f64; sf(distance: f64) -> f64; pdf(distance: f64) -> f64;
                inverse_cdf(probability: f64) -> f64;
                cdf_into(distances: &[f64], values: &mut [f64]);
                sf_into(distances: &[f64], values: &mut [f64]);
                pdf_into(distances: &[f64], values: &mut [f64]);
                bins_into(edges: &[f64], probabilities: &mut [f64]);
                expect_dyn(function: &mut dyn FnMut(f64) -> f64) -> f64;
            );
        }
    };
    (@methods $inner:expr; $($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self, $($argument: $type),*) $(-> $result)? {
            Distribution::$name($inner(self), $($argument),*)
        })*
    };
}

forward!([] Distance, Self::inner);
forward!([D: Distribution + ?Sized] Box<D>, <Self as AsRef<D>>::as_ref);
forward!([D: Distribution + ?Sized] Arc<D>, <Self as AsRef<D>>::as_ref);

/// Gives a shape its `distance_from` method.
macro_rules! distance_from {
    ($shape:ty) => {
        impl $shape {
            /// The distribution of the distance from `site`, given in this shape's coordinates.
            ///
            /// This is [`Shape::distribution`](crate::Shape::distribution) in the Euclidean norm.
            ///
            /// # Errors
            /// If the site is not a valid point.
            pub fn distance_from(&self, site: impl $crate::Position) -> Result<$crate::Distance, $crate::Error> {
                $crate::Shape::distribution(self, site.to_xyz(), $crate::Norm::L2).map($crate::Distance::from)
            }
        }
    };
}

pub(crate) use distance_from;
