//! Finds the sources that can reach a site, without looking at the others.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::rows::PlannedSource;
use crate::engine::input::SiteFrame;
use crate::numeric::sphere::{Vector, dot, minus};

#[derive(Debug)]
pub(crate) struct Reach {
    /// Boxes about the balls that hold the sites' unit vectors, with each ball's squared radius and centre.
    tree: RTree<GeomWithData<Rectangle<Vector>, (usize, f64, Vector)>>,
    /// The sources that have no cap.
    unbounded: Vec<usize>,
}

impl Reach {
    pub(crate) fn new(sources: &[PlannedSource]) -> Self {
        let (mut boxes, mut unbounded) = (Vec::new(), Vec::new());
        for (index, source) in sources.iter().enumerate() {
            let Some(cap) = source.reach() else {
                unbounded.push(index);
                continue;
            };
            let chord = 2.0 * (0.5 * cap.radius.min(std::f64::consts::PI)).sin() + 1e-12;
            let corners = Rectangle::from_corners(cap.centre.map(|x| x - chord), cap.centre.map(|x| x + chord));
            boxes.push(GeomWithData::new(corners, (index, chord * chord, cap.centre)));
        }
        Self { tree: RTree::bulk_load(boxes), unbounded }
    }

    /// Their indices, ascending.
    pub(crate) fn near(&self, sources: &[PlannedSource], frame: &SiteFrame<'_>) -> Vec<usize> {
        let up = frame.axes.up;
        let boxes = self.tree.locate_all_at_point(up).map(|found| found.data);
        let balls = boxes.filter(|&(_, squared, centre)| dot(minus(up, centre), minus(up, centre)) <= squared);
        let within = |&index: &usize| sources[index].geometry.is_within(frame, sources[index].ruptures.reach_km);
        let unbounded = self.unbounded.iter().copied().filter(within);
        let mut near: Vec<usize> = balls.map(|(index, ..)| index).chain(unbounded).collect();
        near.sort_unstable();
        near
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;
    use crate::engine::input::Group;
    use crate::model::Site;
    use crate::scaling::Scaling;

    #[test]
    fn the_sources_near_a_site_are_those_within_the_maximum_distance() {
        let places: Vec<[f64; 2]> =
            (0..40).map(|i| [175.0 + f64::from(i % 8) * 1.5, 60.0 + f64::from(i / 8)]).collect();
        let mut region = region([], "BooreEtAl2014", 200.0);
        let alone = |&at: &[f64; 2]| Group::Fixed { weight: 1.0, sources: vec![point(at, 1.0, Scaling::Point).into()] };
        region.groups = places.iter().map(alone).collect();
        let plan = plan(region);
        let site = Site::new([-179.3, 61.7]);
        let expected: Vec<usize> = (0..40).filter(|&i| course(site.position(), places[i]).0 < 199.96).collect();
        assert!(expected.len() > 5);
        assert_eq!(Reach::new(&plan.sources).near(&plan.sources, &SiteFrame::new(&site)), expected);
    }
}
