//! Finds the grid in a map's sites, so that it can be drawn as a surface and not as dots.

use psha_io::output::Summary;

use crate::svg::half_turn;

/// The patch of the map that one of its points stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub(super) point: usize,
    /// How far the patch reaches from its point, as `[[west, east], [south, north]]`, each positive.
    pub(super) reach: [[f64; 2]; 2],
    /// Whether it touches the cell before it in the list, on its west.
    pub(super) joined: bool,
}

/// The cells row by row, or `None` if the sites are scattered. Each row may have its own spacing, as on a sphere.
pub(super) fn find(summary: &Summary) -> Option<Vec<Cell>> {
    let origin = summary.map.get(summary.map.len() / 2)?.position[0];
    let east = |x: f64| if summary.job.geographic { half_turn(x - origin) } else { x };
    let mut points: Vec<_> =
        summary.map.iter().zip(0..).map(|(p, i)| (p.position[1], east(p.position[0]), i)).collect();
    points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
    let rows: Vec<_> = points.chunk_by(|a, b| a.0 == b.0).collect();
    let gaps = || rows.iter().flat_map(|row| row.windows(2).map(|pair| pair[1].1 - pair[0].1));
    let size = match summary.map_cell {
        Some(size) => size,
        None if rows.len() < 3 || 3 * rows.len() > points.len() => return None,
        None => [usual(gaps())?, usual(rows.windows(2).map(|pair| pair[1][0].0 - pair[0][0].0))?],
    };
    // Cells a little finer than the sites' own grid leave single rows and columns empty, which are not holes.
    let longest = if summary.map_cell.is_some() { 2.5 } else { 1.6 };
    let half = |gap: Option<f64>, size: f64| gap.filter(|gap| *gap < longest * size).map(|gap| 0.5 * gap);
    let mut cells = Vec::with_capacity(points.len());
    for (r, row) in rows.iter().enumerate() {
        let beside = [r.checked_sub(1).map(|r| &rows[r]), rows.get(r + 1)];
        let upright =
            beside.map(|other| half(other.map(|o| (o[0].0 - row[0].0).abs()), size[1]).unwrap_or(0.5 * size[1]));
        let nearest = row.windows(2).map(|pair| pair[1].1 - pair[0].1).fold(f64::MAX, f64::min);
        let width = if summary.map_cell.is_none() && row.len() > 3 && nearest > size[0] {
            nearest.min(4.0 * size[0])
        } else {
            size[0]
        };
        cells.extend(row.iter().enumerate().map(|(i, &(_, x, point))| {
            let sides = [i.checked_sub(1).map(|i| &row[i]), row.get(i + 1)]
                .map(|other| half(other.map(|o| (o.1 - x).abs()), width));
            Cell { point, reach: [sides.map(|side| side.unwrap_or(0.5 * width)), upright], joined: sides[0].is_some() }
        }));
    }
    Some(cells)
}

/// The median gap, if most gaps are near it.
fn usual(gaps: impl Iterator<Item = f64>) -> Option<f64> {
    let mut gaps: Vec<f64> = gaps.collect();
    let middle = gaps.len().checked_sub(1)? / 2;
    let median = *gaps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let near = gaps.iter().filter(|gap| (**gap - median).abs() < 0.25 * median).count();
    (3 * near >= 2 * gaps.len()).then_some(median)
}

#[cfg(test)]
mod tests {
    use psha_io::output::MapPoint;

    use super::*;

    fn cells(positions: impl Iterator<Item = [f64; 2]>) -> Option<Vec<Cell>> {
        let mut summary = Summary::default();
        summary.job.geographic = true;
        for position in positions {
            summary.map.push(MapPoint::default());
            summary.map.last_mut().unwrap().position = position;
        }
        find(&summary)
    }

    #[test]
    fn a_grid_is_joined_across_the_date_line_but_not_across_a_hole() {
        let lons = [178.0, 179.0, 180.0, -179.0, -175.0];
        let cells = cells(lons.into_iter().flat_map(|lon| [0.0, 2.0, 4.0].map(|lat| [lon, lat]))).unwrap();
        let first_row: Vec<_> = cells[..5].iter().map(|cell| (cell.point, cell.joined)).collect();
        assert_eq!(first_row, [(0, false), (3, true), (6, true), (9, true), (12, false)]);
        assert!(cells.iter().all(|cell| cell.reach == [[0.5; 2], [1.0; 2]]));
    }

    #[test]
    fn scattered_sites_and_a_line_of_sites_are_no_grid() {
        assert_eq!(cells((0..50).map(f64::from).map(|i| [(7.0 * i).sin(), (3.0 * i).cos()])), None);
        assert_eq!(cells((0..50).map(|i| [f64::from(i), 0.0])), None);
    }
}
