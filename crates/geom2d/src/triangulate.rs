//! Triangulation in one sweep, in O(n log n).
//!
//! Each stretch of the sweep line inside the polygon keeps the chain of vertices behind it that still bounds uncovered
//! area, from its floor's left end up to its ceiling's. A new vertex joins one end of a chain and cuts off its ears.

use std::collections::BTreeMap;

use crate::Polygon;
use crate::sweep::{self, Span};
use crate::vector::{Point, orient};

impl Polygon {
    /// Anticlockwise triangles that tile the polygon, with its vertices as their corners.
    pub fn triangles(&self) -> Vec<[[f64; 2]; 3]> {
        let mut chains = Chains::default();
        // A floor, which has the interior above it, carries the chain of its stretch.
        let mut line: BTreeMap<Span, Option<Chain>> = BTreeMap::new();
        let (mut ending, mut starting) = (Vec::new(), Vec::new());
        for vertices in sweep::vertices(self.rings()).chunk_by(|a, b| a.point == b.point) {
            let (point, probe) = (vertices[0].point, Span::probe(vertices[0].point));
            ending.clear();
            starting.clear();
            starting.extend(vertices.iter().flat_map(|v| v.spans(self.rings())).filter(|span| span.left == point));
            while let Some(entry) = line.remove_entry(&probe) {
                // Where another ring touches an edge, the edge is cut in two.
                starting.extend((entry.0.right != point).then_some(Span { left: point, ..entry.0 }));
                ending.push(entry);
            }
            ending.sort_unstable_by_key(|(span, _)| *span);
            starting.sort_unstable();

            let below = line.range_mut(..probe).next_back().and_then(|(_, chain)| chain.as_mut());
            let mut above = ending.pop_if(|(_, chain)| chain.is_some()).and_then(|(_, chain)| chain);
            for mut closed in ending.iter().filter_map(|(_, chain)| *chain) {
                chains.extend(&mut closed, TOP, point);
            }
            if let Some(below) = below {
                if ending.is_empty() && above.is_none() {
                    above = Some(chains.split(below));
                }
                chains.extend(below, TOP, point);
                if let Some(mut above) = above.take_if(|_| starting.is_empty()) {
                    chains.extend(&mut above, BOTTOM, point);
                    chains.join(below, above);
                }
            }
            if let Some(above) = &mut above {
                chains.extend(above, BOTTOM, point);
            }
            for span in starting.iter().rev() {
                line.insert(*span, span.forward.then(|| above.take().unwrap_or_else(|| chains.start(point))));
            }
        }
        chains.triangles
    }
}

const BOTTOM: usize = 0;
const TOP: usize = 1;

#[derive(Debug, Clone, Copy)]
struct Chain {
    ends: [usize; 2],
    /// The vertex passed last, which every point ahead in the stretch can see.
    newest: usize,
}

#[derive(Debug, Clone, Copy)]
struct Link {
    point: Point,
    /// Towards the bottom and the top. A chain's end has nothing meaningful on its outer side.
    neighbours: [usize; 2],
}

#[derive(Debug, Default)]
struct Chains {
    links: Vec<Link>,
    triangles: Vec<[Point; 3]>,
}

impl Chains {
    fn add(&mut self, link: Link) -> usize {
        self.links.push(link);
        self.links.len() - 1
    }

    fn start(&mut self, point: Point) -> Chain {
        let link = self.add(Link { point, neighbours: [0; 2] });
        Chain { ends: [link; 2], newest: link }
    }

    fn extend(&mut self, chain: &mut Chain, side: usize, point: Point) {
        let mut end = chain.ends[side];
        while end != chain.ends[1 - side] {
            let next = self.links[end].neighbours[1 - side];
            let [lower, upper] = if side == TOP { [next, end] } else { [end, next] }.map(|i| self.links[i].point);
            if orient(lower, point, upper) <= 0.0 {
                break;
            }
            self.triangles.push([lower, point, upper]);
            end = next;
        }
        chain.newest = self.add(Link { point, neighbours: [end; 2] });
        chain.ends[side] = chain.newest;
        self.links[end].neighbours[side] = chain.newest;
    }

    /// Cuts a chain at its newest vertex, which both parts keep, and returns the upper part.
    fn split(&mut self, chain: &mut Chain) -> Chain {
        let link = self.links[chain.newest];
        let copy = self.add(link);
        let mut upper = Chain { ends: [copy; 2], newest: copy };
        if chain.newest != chain.ends[TOP] {
            self.links[link.neighbours[TOP]].neighbours[BOTTOM] = copy;
            upper.ends[TOP] = chain.ends[TOP];
        }
        chain.ends[TOP] = chain.newest;
        upper
    }

    /// Joins two chains that have just been extended to the same point.
    fn join(&mut self, lower: &mut Chain, upper: Chain) {
        let next = self.links[upper.ends[BOTTOM]].neighbours[TOP];
        self.links[lower.ends[TOP]].neighbours[TOP] = next;
        self.links[next].neighbours[BOTTOM] = lower.ends[TOP];
        lower.ends[TOP] = upper.ends[TOP];
    }
}
