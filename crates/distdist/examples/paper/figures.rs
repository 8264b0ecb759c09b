//! The shapes and sites of the paper's figures.

use distdist::{Ball, Disk, Norm, Polygon, Segment, Shape};

use crate::Result;
use crate::plot::Panel;

const TRIANGLE: &[[f64; 2]] = &[[1.0, 1.0], [10.0, 1.0], [3.0, 4.0]];
const RECTANGLE: &[[f64; 2]] = &[[3.0, 3.0], [12.0, 3.0], [12.0, 7.0], [3.0, 7.0]];
#[rustfmt::skip]
const TEN_SIDES: &[[f64; 2]] = &[
    [1.0, 1.0], [3.0, 1.0], [5.0, 2.0], [7.0, 1.0], [8.0, 3.0], [6.0, 3.0], [7.0, 6.0], [4.0, 5.0], [1.0, 3.0], [2.0, 2.0],
];

fn panel(title: String, shape: &dyn Shape, [x, y]: [f64; 2]) -> Result<Panel> {
    let distance = shape.distribution([x, y, 0.0], Norm::L2)?.into();
    let outline = shape.outline()[0].iter().map(|&[x, y, _]| [x, y]).collect();
    Ok(Panel { title, outline, site: [x, y], distance })
}

fn round(name: &str, shape: &dyn Shape) -> Result<Vec<Panel>> {
    let at = |offset| panel(format!("{name}, site {offset} from the centre"), shape, [offset, 0.0]);
    [0.0, 0.5, 0.75, 6.0].into_iter().map(at).collect()
}

fn polygons() -> Result<Vec<Panel>> {
    let mut panels = Vec::new();
    for (name, ring, sites) in [
        ("Triangle", TRIANGLE, [[5.0, 0.0], [4.0, 2.0]]),
        ("Rectangle", RECTANGLE, [[1.0, 1.0], [6.0, 5.0]]),
        ("Ten sides", TEN_SIDES, [[4.0, 0.0], [4.0, 3.0]]),
    ] {
        for [x, y] in sites {
            panels.push(panel(format!("{name}, site at ({x}, {y})"), &Polygon::new(ring)?, [x, y])?);
        }
    }
    Ok(panels)
}

/// Each figure's file name and panels.
pub(crate) fn all() -> Result<[(&'static str, Vec<Panel>); 4]> {
    let segments = vec![
        panel("Segment, site on it".into(), &Segment::new([0.0, 0.0], [10.0, 0.0])?, [2.0, 0.0])?,
        panel("Segment, site beside it".into(), &Segment::new([1.0, 1.0], [8.0, 4.0])?, [3.0, 3.0])?,
    ];
    Ok([
        ("disk", round("Unit disk", &Disk::new([0.0, 0.0], 1.0)?)?),
        ("ball", round("Unit ball", &Ball::new([0.0, 0.0], 1.0)?)?),
        ("segment", segments),
        ("polygons", polygons()?),
    ])
}
