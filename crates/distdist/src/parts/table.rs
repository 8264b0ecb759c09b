//! A distribution whose density is piecewise linear.

use super::ClosedForm;
use crate::arithmetic::{Real, Wide};

/// A range of distance, with the unnormalised density at its two ends.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) ends: [Wide; 2],
    pub(crate) densities: [f64; 2],
}

impl Cell {
    fn mass(&self) -> f64 {
        (self.ends[1] - self.ends[0]).round() * self.densities[0].midpoint(self.densities[1])
    }

    /// The lengths on either side of `distance`, and the density there.
    fn split(&self, distance: f64) -> (f64, f64, f64) {
        let before = (-self.ends[0] + distance).round().max(0.0);
        let after = (self.ends[1] - distance).round().max(0.0);
        (before, after, (self.densities[0] * after + self.densities[1] * before) / (before + after))
    }
}

#[derive(Debug)]
pub(crate) struct Table {
    cells: Vec<Cell>,
    /// For each cell, the mass before it and the mass after it.
    outside: Vec<[f64; 2]>,
    total: f64,
}

impl Table {
    /// Takes at least one cell. They ascend, adjoin, and have positive widths.
    pub(crate) fn new(cells: Vec<Cell>) -> Self {
        let total: Wide = cells.iter().map(|cell| Wide::from(cell.mass())).sum();
        let mut before = Wide::ZERO;
        let outside = cells.iter().map(|cell| {
            let start = before;
            before = before + cell.mass();
            [start.round(), (total - before).round()]
        });
        Self { outside: outside.collect(), cells, total: total.round() }
    }

    /// The integral of the unnormalised density.
    pub(crate) fn total(&self) -> f64 {
        self.total
    }

    fn index(&self, distance: f64) -> usize {
        self.cells.partition_point(|cell| cell.ends[1] <= distance.into()).min(self.cells.len() - 1)
    }
}

impl ClosedForm for Table {
    fn support(&self) -> [f64; 2] {
        [self.cells[0].ends[0].round(), self.cells[self.cells.len() - 1].ends[1].round()]
    }

    fn cdf(&self, distance: f64) -> f64 {
        let index = self.index(distance);
        let (before, _, density) = self.cells[index].split(distance);
        (self.outside[index][0] + before * density.midpoint(self.cells[index].densities[0])) / self.total
    }

    fn sf(&self, distance: f64) -> f64 {
        let index = self.index(distance);
        let (_, after, density) = self.cells[index].split(distance);
        (self.outside[index][1] + after * density.midpoint(self.cells[index].densities[1])) / self.total
    }

    fn pdf(&self, distance: f64) -> f64 {
        self.cells[self.index(distance)].split(distance).2 / self.total
    }

    fn kinks(&self) -> Vec<f64> {
        self.cells.iter().map(|cell| cell.ends[1].round()).collect()
    }
}
