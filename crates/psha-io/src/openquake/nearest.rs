//! The nearest of many places on the Earth.

use distdist::earth::RADIUS_KM;

use crate::degrees::unit_vector;

const LEAF: usize = 8;

/// A k-d tree over unit vectors. Each part of the list has its median in the middle, along its longest side.
pub(super) struct Nearest(Vec<Node>);

struct Node {
    at: [f64; 3],
    index: u32,
    axis: u8,
}

impl Nearest {
    pub(super) fn new(positions: impl Iterator<Item = [f64; 2]>) -> Self {
        let mut nodes: Vec<_> =
            positions.zip(0..).map(|(p, index)| Node { at: unit_vector(p), index, axis: 0 }).collect();
        arrange(&mut nodes);
        Self(nodes)
    }

    /// The index of the nearest place, the first of equals, and the straight distance to it in km.
    pub(super) fn find(&self, position: [f64; 2]) -> (usize, f64) {
        let mut best = (f64::INFINITY, 0);
        search(&self.0, unit_vector(position), &mut best, [0.0; 3]);
        (best.1 as usize, best.0.sqrt() * RADIUS_KM)
    }
}

fn arrange(nodes: &mut [Node]) {
    if nodes.len() <= LEAF {
        return;
    }
    let extents = [0, 1, 2].map(|axis| {
        let (low, high) =
            nodes.iter().fold((1f64, -1f64), |(low, high), n| (low.min(n.at[axis]), high.max(n.at[axis])));
        high - low
    });
    let axis = (0..3).max_by(|&a, &b| extents[a].total_cmp(&extents[b])).unwrap_or(0);
    let (below, median, above) =
        nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| a.at[axis].total_cmp(&b.at[axis]));
    median.axis = axis as u8;
    arrange(below);
    arrange(above);
}

/// `gaps` are the squared distances from the target to the cell of `nodes` along each axis.
fn search(nodes: &[Node], target: [f64; 3], best: &mut (f64, u32), mut gaps: [f64; 3]) {
    let mut consider = |node: &Node| {
        let candidate = ((0..3).map(|axis| (node.at[axis] - target[axis]).powi(2)).sum::<f64>(), node.index);
        if candidate < *best {
            *best = candidate;
        }
    };
    if nodes.len() <= LEAF {
        return nodes.iter().for_each(consider);
    }
    let middle = nodes.len() / 2;
    consider(&nodes[middle]);
    let axis = usize::from(nodes[middle].axis);
    let beyond = target[axis] - nodes[middle].at[axis];
    let (below, above) = (&nodes[..middle], &nodes[middle + 1..]);
    let (near, far) = if beyond < 0.0 { (below, above) } else { (above, below) };
    search(near, target, best, gaps);
    gaps[axis] = beyond * beyond;
    if gaps.iter().sum::<f64>() <= best.0 {
        search(far, target, best, gaps);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::degrees::angle;

    #[test]
    fn agrees_with_trying_every_place() {
        let scattered =
            |i: u32| [(f64::from(i) * 137.507_764) % 360.0 - 180.0, (f64::from(i) * 47.123_456) % 180.0 - 90.0];
        let places: Vec<_> = (1..700).map(scattered).collect();
        let tree = Nearest::new(places.iter().copied());
        for target in (1_000..1_200).map(scattered) {
            let angle_to = |i: &usize| angle(unit_vector(places[*i]), unit_vector(target));
            let nearest = (0..places.len()).min_by(|a, b| angle_to(a).total_cmp(&angle_to(b)));
            assert_eq!(Some(tree.find(target).0), nearest);
        }
    }
}
