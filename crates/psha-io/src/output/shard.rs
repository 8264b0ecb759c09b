//! One share of a job's sites.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// The `number`th of `count` shares of a job's sites, counted from 1. It reads and prints as `K/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Gives `None` unless `number` is from 1 to `count`.
    pub fn new(number: usize, count: usize) -> Option<Self> {
        (1..=count).contains(&number).then_some(Self { number, count })
    }

    /// Which share this is, from 1.
    pub fn number(self) -> usize {
        self.number
    }

    /// How many shares there are.
    pub fn count(self) -> usize {
        self.count
    }

    /// The name of its file, such as `shard-3-of-8.bin`.
    pub fn file_name(self) -> String {
        format!("shard-{}-of-{}.bin", self.number, self.count)
    }

    /// Its run of consecutive sites. A site goes to the share that holds the middle of its cost, so no share is
    /// further from even than the cost of one site.
    pub(super) fn sites(self, costs: &[f64]) -> Range<usize> {
        let total: f64 = costs.iter().sum();
        let sites_before = |number: usize| {
            if number == self.count {
                return costs.len();
            }
            let (limit, mut sum) = (total * (number as f64 / self.count as f64), 0.0);
            let is_before = |&&cost: &&f64| {
                sum += cost;
                sum - 0.5 * cost < limit
            };
            costs.iter().take_while(is_before).count()
        };
        sites_before(self.number - 1)..sites_before(self.number)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

/// Text that is not `K/N` with K from 1 to N.
#[derive(Clone, Debug, thiserror::Error)]
#[error("a shard is K/N with K from 1 to N, such as 3/8")]
#[non_exhaustive]
pub struct ParseShardError;

impl FromStr for Shard {
    type Err = ParseShardError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, count): (&str, &str)| Self::new(number.parse().ok()?, count.parse().ok()?);
        text.split_once('/').and_then(parse).ok_or(ParseShardError)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_tile_the_sites_and_balance_their_costs() {
        let costs: Vec<f64> = (0..200).map(|i| if i < 40 { 50.0 } else { f64::from(1 + i % 3) }).collect();
        let total: f64 = costs.iter().sum();
        for count in [1, 2, 3, 7, 200, 500] {
            let mut next = 0;
            for number in 1..=count {
                let sites = Shard::new(number, count).unwrap().sites(&costs);
                assert_eq!(sites.start, next);
                next = sites.end;
                assert!((costs[sites].iter().sum::<f64>() - total / count as f64).abs() <= 50.0);
            }
            assert_eq!(next, costs.len());
        }
    }

    #[test]
    fn shards_count_from_one() {
        assert_eq!("3/8".parse::<Shard>().unwrap().file_name(), "shard-3-of-8.bin");
        for text in ["0/4", "5/4", "1/0", "2", "-1/4", "a/b", ""] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }
}
