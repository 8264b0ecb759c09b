//! Bins a map of any number of sites into a fixed number of cells.

use super::MapPoint;

/// The least and greatest coordinates. Longitudes run from 0 to 360 where that spans less, across the date line.
pub(super) fn bounds(positions: impl Iterator<Item = [f64; 2]>, geographic: bool) -> [[f64; 2]; 2] {
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for [x, y] in positions {
        for (i, value) in [x, y, if x < 0.0 { x + 360.0 } else { x }].into_iter().enumerate() {
            (low[i], high[i]) = (low[i].min(value), high[i].max(value));
        }
    }
    // The margin is for rounding: sites that all lie west of Greenwich span the same either way.
    let x = if geographic && high[2] - low[2] < high[0] - low[0] - 1e-6 { 2 } else { 0 };
    [[low[x], low[1]], [high[x], high[1]]]
}

#[derive(Debug)]
pub(super) struct Raster {
    geographic: bool,
    corner: [f64; 2],
    cell: [f64; 2],
    counts: [usize; 2],
    /// The highest levels in each cell, row by row. A cell with no site has none.
    cells: Vec<Vec<f64>>,
}

impl Raster {
    /// About `cells` cells, near to square on the ground.
    pub(super) fn new([low, high]: [[f64; 2]; 2], geographic: bool, cells: usize) -> Self {
        let span = [0, 1].map(|axis| (high[axis] - low[axis]).max(1e-9));
        // A series for the cosine, so that every machine merges to the same bytes.
        let latitude = if geographic { (0.5 * (low[1] + high[1])).to_radians() } else { 0.0 };
        let squeeze = 1.0 - latitude * latitude * (0.5 - latitude * latitude / 24.0);
        let columns = ((cells as f64 * squeeze * span[0] / span[1]).sqrt().round() as usize).clamp(1, cells);
        let counts = [columns, cells / columns];
        let mut cell = [0, 1].map(|axis| span[axis] / counts[axis] as f64);
        let mut corner = low;
        // Sites along one line would give cells too thin to see.
        for axis in [0, 1] {
            if counts[axis] == 1 && cell[axis] < cell[1 - axis] {
                corner[axis] -= 0.5 * (cell[1 - axis] - cell[axis]);
                cell[axis] = cell[1 - axis];
            }
        }
        Self { geographic, corner, cell, counts, cells: vec![Vec::new(); counts[0] * counts[1]] }
    }

    pub(super) fn add(&mut self, [x, y]: [f64; 2], levels: &[f64]) {
        let position = [if self.geographic && x < self.corner[0] { x + 360.0 } else { x }, y];
        let [column, row] = [0, 1]
            .map(|axis| (((position[axis] - self.corner[axis]) / self.cell[axis]) as usize).min(self.counts[axis] - 1));
        let highest = &mut self.cells[row * self.counts[0] + column];
        highest.resize(levels.len(), 0.0);
        highest.iter_mut().zip(levels).for_each(|(highest, &level)| *highest = highest.max(level));
    }

    pub(super) fn cell(&self) -> [f64; 2] {
        self.cell
    }

    pub(super) fn points(self) -> Vec<MapPoint> {
        let point = |(i, levels)| {
            let index: [usize; 2] = [i % self.counts[0], i / self.counts[0]];
            let [x, y] = [0, 1].map(|axis| self.corner[axis] + (index[axis] as f64 + 0.5) * self.cell[axis]);
            MapPoint { position: [if self.geographic && x > 180.0 { x - 360.0 } else { x }, y], levels }
        };
        self.cells.into_iter().enumerate().filter(|(_, levels)| !levels.is_empty()).map(point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binned(sites: &[[f64; 2]]) -> ([f64; 2], Vec<MapPoint>) {
        let mut raster = Raster::new(bounds(sites.iter().copied(), true), true, 4);
        sites.iter().enumerate().for_each(|(i, &site)| raster.add(site, &[i as f64]));
        (raster.cell(), raster.points())
    }

    #[test]
    fn cells_cross_the_date_line_and_keep_their_highest_level() {
        let (cell, points) = binned(&[[178.0, -2.0], [179.0, -1.0], [-178.0, 2.0], [178.5, -0.5]]);
        assert_eq!(cell, [2.0, 2.0]);
        let got: Vec<_> = points.iter().map(|point| (point.position, point.levels[0])).collect();
        assert_eq!(got, [([179.0, -1.0], 3.0), ([-179.0, 1.0], 2.0)]);
    }

    #[test]
    fn a_line_of_sites_gets_square_cells() {
        let (cell, points) = binned(&[[-8.0, 0.0], [-4.0, 0.0]]);
        assert_eq!(cell, [1.0, 1.0]);
        assert_eq!(points.iter().map(|point| point.position[0]).collect::<Vec<_>>(), [-7.5, -4.5]);
        assert!(points[0].position[1].abs() < 1e-6);
    }
}
