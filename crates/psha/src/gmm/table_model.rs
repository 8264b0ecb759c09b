//! A model given as a table of medians and sigmas.

use super::coefficients::{bracket, describe};
use super::kernel::{Outputs, blend};
use super::{Distances, GroundMotionModel, Input, Measure, Needs, Rupture, SiteConditions, Validity};
use crate::error::Error;
use crate::numeric::sort;

/// One entry of a [`TableModel`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TableRow {
    measure: Measure,
    magnitude: f64,
    distance_km: f64,
    median: f64,
    sigma: f64,
}

impl TableRow {
    /// `median` is in the measure's [unit](Measure::unit), and `sigma` is the standard deviation of its natural
    /// logarithm.
    pub const fn new(measure: Measure, magnitude: f64, distance_km: f64, median: f64, sigma: f64) -> Self {
        Self { measure, magnitude, distance_km, median, sigma }
    }

    /// Refuses values that no model has. [`TableModel::new`] does this too, but cannot tell where a row came from.
    pub fn validate(&self) -> Result<(), Error> {
        let period = if let Measure::Sa(period_s) = self.measure { period_s } else { 1.0 };
        let limits = [
            ("period", period, (1e-4..=1e4).contains(&period), "between 0.0001 and 10000 s"),
            ("magnitude", self.magnitude, (-5.0..=12.0).contains(&self.magnitude), "between -5 and 12"),
            ("distance", self.distance_km, (0.0..=1e5).contains(&self.distance_km), "between 0 and 100000 km"),
            ("median", self.median, self.median > 0.0 && self.median.is_finite(), "positive (give no logarithms)"),
            ("sigma", self.sigma, self.sigma > 0.0 && self.sigma <= 5.0, "above 0 and at most 5, in natural-log units"),
        ];
        match limits.into_iter().find(|(_, _, sound, _)| !sound) {
            Some((what, value, _, rule)) => Err(Error::invalid(what, format!("{value} is not {rule}"))),
            None => Ok(()),
        }
    }
}

/// A ground-motion model interpolated from a table by measure, magnitude and one kind of distance.
///
/// Each measure needs a row for every pair of its magnitudes and distances, and at least two of each. The logarithm of
/// the median, and sigma, are linear in magnitude, in the logarithm of distance (in distance itself up from a row at
/// 0 km) and in the logarithm of period.
///
/// Nearer than the first distance they are constant. Beyond the last, and beyond the magnitudes, sigma is constant and
/// the median continues along its last slope, but never grows with distance; [`validity`](Self::validity) tells where
/// that starts. A period outside the table is an error.
///
/// ```
/// use psha::gmm::{Distances, GroundMotionModel, Input, Measure, Rupture, SiteConditions, TableModel, TableRow};
///
/// let rows = [(5.0, 10.0, 0.1), (5.0, 1000.0, 0.001), (7.0, 10.0, 0.4), (7.0, 1000.0, 0.004)]
///     .map(|(magnitude, km, median_g)| TableRow::new(Measure::Pga, magnitude, km, median_g, 0.6));
/// let model = TableModel::new("regional", Input::Rrup, rows)?;
///
/// let (mut ln_median, mut sigma) = ([0.0], [0.0]);
/// let distances = Distances::new(&[100.0], &[], &[], &[], &[], &[]);
/// let site = SiteConditions::default();
/// model.predict(Measure::Pga, &Rupture::new(6.0), &site, &distances, &mut ln_median, &mut sigma)?;
/// assert!((ln_median[0].exp() - 0.02).abs() < 1e-12);
/// # Ok::<(), psha::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableModel {
    name: String,
    distance: Input,
    /// PGA, PGV, then ascending periods.
    grids: Vec<Grid>,
    /// Those of the last grids.
    periods_s: Vec<f64>,
}

impl TableModel {
    /// Builds the model from rows in any order. `distance` is Rrup, Rjb, Rhypo or Repi.
    pub fn new(
        name: impl Into<String>,
        distance: Input,
        rows: impl IntoIterator<Item = TableRow>,
    ) -> Result<Self, Error> {
        if !matches!(distance, Input::Rrup | Input::Rjb | Input::Rhypo | Input::Repi) {
            return Err(Error::invalid("distance", format!("a table is by rrup, rjb, rhypo or repi, not {distance}")));
        }
        let mut rows: Vec<TableRow> = rows.into_iter().collect();
        if rows.is_empty() {
            return Err(Error::invalid("table", "it has no rows"));
        }
        for (index, row) in rows.iter().enumerate() {
            row.validate().map_err(|error| Error::invalid(format!("row {}", index + 1), error.to_string()))?;
        }
        let key = |row: &TableRow| {
            let rank = if row.measure == Measure::Pga { -1.0 } else { row.measure.period_s().unwrap_or(0.0) };
            [rank, row.magnitude, row.distance_km]
        };
        sort::by(&mut rows, |a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let grids = rows.chunk_by(|a, b| a.measure == b.measure).map(Grid::new).collect::<Result<Vec<_>, _>>()?;
        let periods_s = grids.iter().filter_map(|grid| grid.measure.period_s()).filter(|&t| t > 0.0).collect();
        Ok(Self { name: name.into(), distance, grids, periods_s })
    }

    /// The one or two grids that a measure is made from, with their weights.
    fn weighted_grids(&self, measure: Measure) -> Result<impl Iterator<Item = (&Grid, f64)>, Error> {
        let found = match measure {
            Measure::Sa(period_s) => bracket(&self.periods_s, period_s)
                .map(|(index, share)| (self.grids.len() - self.periods_s.len() + index, share)),
            peak => self.grids.iter().take(2).position(|grid| grid.measure == peak).map(|index| (index, 0.0)),
        };
        let (index, share) = found.ok_or_else(|| {
            let measures: Vec<Measure> = self.grids.iter().map(|grid| grid.measure).collect();
            Error::unsupported_measure(&self.name, measure, describe(&measures))
        })?;
        Ok(self.grids[index..].iter().zip([1.0 - share, share]).filter(|&(_, weight)| weight > 0.0))
    }
}

impl GroundMotionModel for TableModel {
    fn name(&self) -> &str {
        &self.name
    }

    fn needs(&self) -> Needs {
        Needs::of(&[self.distance])
    }

    fn predict(
        &self,
        measure: Measure,
        rupture: &Rupture,
        _: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        rupture.validate(self.needs())?;
        let grids = self.weighted_grids(measure)?;
        let mut outputs = Outputs::new(ln_median, sigma, std::slice::from_ref(rupture), distances, self.needs())?;
        outputs.ln_median.fill(0.0);
        outputs.sigma.fill(0.0);
        for (grid, weight) in grids {
            grid.add(weight, rupture.magnitude(), distances.of(self.distance), &mut outputs);
        }
        Ok(())
    }

    /// The magnitudes and distances that every measure's rows cover.
    fn validity(&self) -> Validity {
        let (mut least, mut greatest, mut farthest_km) = (f64::NEG_INFINITY, f64::INFINITY, f64::INFINITY);
        for Grid { magnitudes, distances_km, .. } in &self.grids {
            least = least.max(magnitudes[0]);
            greatest = greatest.min(magnitudes[magnitudes.len() - 1]);
            farthest_km = farthest_km.min(distances_km[distances_km.len() - 1]);
        }
        Validity::UNBOUNDED.with_magnitudes(least, greatest).with_max_distance_km(farthest_km)
    }

    fn check_measure(&self, measure: Measure) -> Result<(), Error> {
        self.weighted_grids(measure).map(drop)
    }

    fn magnitude_kinks(&self, measure: Measure) -> Vec<f64> {
        let grids = self.weighted_grids(measure).into_iter().flatten();
        let mut kinks: Vec<f64> = grids.flat_map(|(grid, _)| grid.magnitudes.iter().copied()).collect();
        kinks.sort_by(f64::total_cmp);
        kinks.dedup();
        kinks
    }
}

/// The rows of one measure.
#[derive(Clone, Debug)]
struct Grid {
    measure: Measure,
    magnitudes: Vec<f64>,
    distances_km: Vec<f64>,
    ln_distances: Vec<f64>,
    /// ln median and sigma, by magnitude and then distance.
    values: Vec<[f64; 2]>,
}

impl Grid {
    /// `rows` are not empty, and are in order of magnitude and then distance.
    fn new(rows: &[TableRow]) -> Result<Self, Error> {
        let measure = rows[0].measure;
        let refuse = |cause: String| Err(Error::invalid(measure.to_string(), cause));
        let axis = |value: fn(&TableRow) -> f64| {
            let mut values: Vec<f64> = rows.iter().map(value).collect();
            values.sort_by(f64::total_cmp);
            values.dedup();
            values
        };
        let (magnitudes, distances_km) = (axis(|row| row.magnitude), axis(|row| row.distance_km));
        let place = |row: &TableRow| (row.magnitude, row.distance_km);
        if let Some((m, r)) =
            rows.windows(2).find(|pair| place(&pair[0]) == place(&pair[1])).map(|pair| place(&pair[0]))
        {
            return refuse(format!("there are two rows for magnitude {m} at {r} km"));
        }
        if magnitudes.len() < 2 || distances_km.len() < 2 {
            return refuse("a table needs at least two magnitudes and two distances".into());
        }
        for (what, values) in [("magnitudes", &magnitudes), ("distances", &distances_km)] {
            if let Some(pair) = values.windows(2).find(|pair| pair[1] - pair[0] < 1e-6) {
                return refuse(format!("the {what} {} and {} differ only by rounding", pair[0], pair[1]));
            }
        }
        let mut given = rows.iter().map(place);
        let mut wanted = magnitudes.iter().flat_map(|&m| distances_km.iter().map(move |&r| (m, r)));
        if let Some((m, r)) = wanted.find(|&pair| given.next() != Some(pair)) {
            return refuse(format!("there is no row for magnitude {m} at {r} km; each magnitude needs every distance"));
        }
        let ln_distances = distances_km.iter().map(|r| r.ln()).collect();
        let values = rows.iter().map(|row| [row.median.ln(), row.sigma]).collect();
        Ok(Self { measure, magnitudes, distances_km, ln_distances, values })
    }

    fn add(&self, weight: f64, magnitude: f64, distances_km: &[f64], outputs: &mut Outputs<'_>) {
        let (radii, ln_radii) = (&self.distances_km, &self.ln_distances);
        let row = segment(&self.magnitudes, magnitude);
        let up = (magnitude - self.magnitudes[row]) / (self.magnitudes[row + 1] - self.magnitudes[row]);
        let (smaller, larger) = self.values[row * radii.len()..].split_at(radii.len());
        let at =
            |i: usize| [blend(smaller[i][0], larger[i][0], up), blend(smaller[i][1], larger[i][1], up.clamp(0.0, 1.0))];
        let mut i = 0;
        for ((ln_median, sigma), r) in outputs.ln_median.iter_mut().zip(&mut *outputs.sigma).zip(distances_km) {
            let r = r.clamp(radii[0], 1e9);
            // Distances mostly come in order, so the last segment usually serves again.
            if !(radii[i]..=radii[i + 1]).contains(&r) {
                i = segment(radii, r);
            }
            let out =
                if radii[i] == 0.0 { r / radii[1] } else { (r.ln() - ln_radii[i]) / (ln_radii[i + 1] - ln_radii[i]) };
            let (near, far, within) = (at(i), at(i + 1), out.min(1.0));
            *ln_median += weight * (blend(near[0], far[0], within) + (out - within) * (far[0] - near[0]).min(0.0));
            *sigma += weight * blend(near[1], far[1], within);
        }
    }
}

/// The interval between two ascending nodes that holds `x`, or the one at the nearer end.
fn segment(nodes: &[f64], x: f64) -> usize {
    nodes[1..nodes.len() - 1].partition_point(|&node| node <= x)
}
