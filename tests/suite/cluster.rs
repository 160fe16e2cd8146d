//! A search in shares, on a cluster that runs them one after the other in this process.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use orthant::{
    CheckOptions, Cluster, ClusterFailure, DividedSearch, Matrix, Monitor, Verification, check,
    search_share, verify,
};

use crate::brute_force::{Kind, exact, kind_of, symmetric};

/// The graphs have this many vertices, and a stable set of `PLANTED`.
const ORDER: usize = 140;
const PLANTED: i64 = 16;

#[derive(Default)]
struct InTurn {
    shares: u64,
    outcomes: Mutex<Vec<String>>,
    subtrees: Mutex<BTreeMap<u64, Vec<u8>>>,
}

impl Cluster for InTurn {
    fn head_start(&self) -> u64 {
        0
    }

    fn shares(&self) -> u64 {
        self.shares
    }

    fn start(&self, text: &[u8]) -> Result<(), ClusterFailure> {
        let search: DividedSearch = serde_json::from_slice(text).unwrap();
        for index in 0..self.shares {
            let (outcome, subtrees) =
                search_share(&search, index, &mut Monitor::default()).unwrap();
            self.outcomes.lock().unwrap().push(outcome);
            for (number, steps) in subtrees {
                let earlier = self.subtrees.lock().unwrap().insert(number, steps);
                assert!(earlier.is_none(), "two shares took subtree {number}");
            }
        }
        Ok(())
    }

    fn next_outcome(&self) -> Result<Option<String>, ClusterFailure> {
        Ok(Some(self.outcomes.lock().unwrap().pop().unwrap()))
    }

    fn subtree(&self, number: u64) -> Result<Vec<u8>, ClusterFailure> {
        Ok(self.subtrees.lock().unwrap()[&number].clone())
    }

    fn refuse(&self, cause: &str) -> ClusterFailure {
        panic!("{cause}")
    }

    fn finish(&self) {
        self.outcomes.lock().unwrap().clear();
    }
}

fn cluster(shares: u64) -> Arc<InTurn> {
    Arc::new(InTurn {
        shares,
        ..InTurn::default()
    })
}

/// (t/2)(I + A) − E for a random graph with a planted stable set. With `is_general`, a raised diagonal entry outside
/// that set keeps the matrix from the search by bit sets.
fn motzkin_straus(seed: u64, twice_t: i64, is_general: bool) -> Matrix {
    let mut random = Rng::with_seed(seed);
    let mut ranks: Vec<usize> = (0..ORDER).collect();
    random.shuffle(&mut ranks);
    let is_planted = |i: usize| ranks[i] < PLANTED as usize;
    exact(&symmetric(ORDER, |i, j| {
        let is_edge = random.u8(..10) < 4 && !(is_planted(i) && is_planted(j));
        let raise = i64::from(is_general && i == j && ranks[i] == ORDER - 1);
        twice_t * i64::from(is_edge || i == j) - 2 + raise
    }))
}

#[test]
fn the_shares_join_into_one_proof() {
    for (shares, is_general) in [(7, true), (12, false), (32, true), (32, false)] {
        for (twice_t, kind) in [
            (2 * PLANTED + 1, Kind::Strict),
            (2 * PLANTED, Kind::Boundary),
        ] {
            let (matrix, cluster) = (motzkin_straus(shares, twice_t, is_general), cluster(shares));
            let monitor = &mut Monitor::default().with_cluster(cluster.clone());
            let report = check(&matrix, &CheckOptions::default(), monitor).unwrap();
            assert_eq!(kind_of(&matrix, &report.verdict), kind);
            let mut proof = Vec::new();
            report
                .write_certificate(&matrix, &mut proof, monitor)
                .unwrap();
            assert!(!cluster.subtrees.lock().unwrap().is_empty());
            let verification = verify(&proof, Some(&matrix), &mut Monitor::default());
            assert!(matches!(verification, Verification::Accepted { .. }));
        }
    }
}

/// The planted set is the only violation, so it is missed if any branch is left to nobody.
#[test]
fn some_share_finds_a_lone_violation() {
    for seed in 0..24 {
        let (shares, matrix) = (
            [7, 12, 32][seed as usize % 3],
            motzkin_straus(seed, 2 * PLANTED - 1, seed % 8 == 0),
        );
        let search = serde_json::json!({"matrix": matrix, "strict": true, "shares": shares});
        let cluster = cluster(shares);
        assert!(cluster.start(search.to_string().as_bytes()).is_ok());
        let outcomes = cluster.outcomes.lock().unwrap();
        assert!(outcomes.iter().any(|outcome| outcome.contains("violation")));
    }
}
