//! Exact distributions of the distance from a site to a point spread uniformly over a shape.
//!
//! A [`Shape`] is validated once, prepared once for each site, and then queried through [`Distribution`].
//!
//! ```
//! use distdist::{Distribution, Polygon};
//!
//! let zone = Polygon::new([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]])?;
//! let distance = zone.distance_from([0.0, 0.0])?;
//! assert_eq!(distance.max(), 5.0);
//!
//! // Within 2 of the corner lies a quarter of a disk: an area of π, out of 12.
//! let probability = distance.cdf(2.0);
//! assert!((probability - std::f64::consts::PI / 12.0).abs() < 1e-15);
//! assert!((distance.inverse_cdf(probability) - 2.0).abs() < 1e-14);
//! assert!((distance.expect(|d| d * d) - 25.0 / 3.0).abs() < 1e-10);
//!
//! // The exact histogram of distance, which a grid of points only estimates.
//! let mut bins = [0.0; 5];
//! distance.bins_into(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &mut bins);
//! assert!((bins.iter().sum::<f64>() - 1.0).abs() < 1e-15);
//! # Ok::<(), distdist::Error>(())
//! ```
//!
//! | Dimension | In the plane or in space | On the [`earth`] |
//! | --- | --- | --- |
//! | 0 | [`Point`] | [`earth::Point`] |
//! | 1 | [`Segment`], [`Polyline`] | [`earth::Trace`] |
//! | 2 | [`Disk`], [`Polygon`], [`Surface`] | [`earth::Circle`], [`earth::Polygon`] |
//! | 3 | [`Ball`], [`Solid`] | |
//! | Any | [`Union`], [`MonteCarlo`] | [`Union`], [`earth::AtDepth`], [`earth::Embedded`] |
//!
//! [`FloatingRupture`] and [`earth::FloatingRupture`] give Rrup and Rjb to a rupture anywhere on a flat fault.
//!
//! For the l1 and l∞ [`Norm`]s, call [`Shape::distribution`]. To draw points, call [`Shape::sample`].

mod arithmetic;
mod distance;
mod distribution;
pub mod earth;
mod error;
mod expectation;
mod floating;
mod mesh;
mod overlap;
mod parts;
mod position;
mod quantile;
mod shape;
mod space;
mod union;

pub use distance::Distance;
pub use distribution::Distribution;
pub use error::Error;
pub use floating::Metric;
pub use mesh::{Solid, Surface};
pub use position::Position;
pub use rand_core::Rng;
pub use shape::{Coordinates, Norm, Shape, seeded_rng};
pub use space::{Ball, Disk, FloatingRupture, MonteCarlo, Point, Polygon, Polyline, Segment};
pub use union::Union;
