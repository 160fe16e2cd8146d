//! `solve` against a grid, on seeded random problems.

use fastrand::Rng;
use orthant::{SolveMethod, SolveStatus};

use crate::solve::solved;

/// Σ c xᵢxⱼ, with x₀ = 1.
pub struct Function(pub Vec<(usize, usize, f64)>);

impl Function {
    pub fn random(count: usize, degree: usize, random: &mut Rng) -> Self {
        let pairs = (0..=count)
            .flat_map(|j| (0..=j).map(move |i| (i, j)))
            .filter(|&(i, _)| degree == 2 || i == 0);
        Self(
            pairs
                .map(|(i, j)| (i, j, f64::from(random.i8(-9..=9))))
                .collect(),
        )
    }

    fn ball(count: usize, random: &mut Rng) -> Self {
        let mut ball = Self::random(count, 1, random);
        ball.0
            .extend((1..=count).map(|i| (i, i, f64::from(random.i8(1..=9)))));
        ball
    }

    pub fn at(&self, x: &[f64]) -> f64 {
        self.0
            .iter()
            .map(|&(i, j, weight)| weight * x[i] * x[j])
            .sum()
    }

    pub fn text(&self) -> String {
        let factor = |index: usize| {
            if index == 0 {
                String::new()
            } else {
                format!(" x{index}")
            }
        };
        self.0
            .iter()
            .map(|&(i, j, weight)| format!(" {weight:+}{}{}", factor(i), factor(j)))
            .collect()
    }
}

/// Variables lie in [−1, 2]. A binary one comes first.
fn compare(
    seed: u64,
    rows: fn(usize, &mut Rng) -> Function,
    has_binary: bool,
    methods: &[SolveMethod],
) {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(2..=3);
    let objective = Function::random(count, 2, &mut random);
    let rows: Vec<_> = (0..random.usize(0..=3))
        .map(|_| rows(count, &mut random))
        .collect();
    let mut text = format!("min {}\n", objective.text());
    text.extend(rows.iter().map(|row| format!("{} <= 0\n", row.text())));
    text.extend((1..=count).map(|index| format!("-1 <= x{index} <= 2\n")));
    text += if has_binary { "x1 binary" } else { "" };

    let steps: usize = if count == 2 { 96 } else { 24 };
    let coordinate = |cell: usize, axis: u32| {
        -1.0 + 3.0 * (cell / (steps + 1).pow(axis) % (steps + 1)) as f64 / steps as f64
    };
    let grid = (0..(steps + 1).pow(count as u32)).map(|cell| {
        [
            1.0,
            coordinate(cell, 0),
            coordinate(cell, 1),
            coordinate(cell, 2),
        ]
    });
    let feasible = grid.filter(|x| {
        (!has_binary || x[1] == 0.0 || x[1] == 1.0) && rows.iter().all(|row| row.at(x) <= 0.0)
    });
    let least = feasible
        .map(|x| objective.at(&x))
        .fold(f64::INFINITY, f64::min);

    for &method in methods {
        let report = solved(&text, method);
        let context = format!(
            "{method:?} gives {:?} {:?} {:?}, the grid {least}:\n{text}",
            report.status, report.value, report.bound
        );
        assert!(report.bound.is_none_or(|bound| bound <= least), "{context}");
        assert!(
            report.status != SolveStatus::Infeasible || least == f64::INFINITY,
            "{context}"
        );
        // Burer's program has no interior point, which costs the solver a digit or two.
        let is_near = matches!(method, SolveMethod::Burer | SolveMethod::BurerReduced)
            && report.gap.is_some_and(|gap| gap < 1e-4);
        assert!(
            report.status != SolveStatus::Limit || RELAXATIONS.contains(&method) || is_near,
            "{context}"
        );
        assert_ne!(report.status, SolveStatus::Unbounded, "{context}");
        assert!(
            serde_json::to_value(&report).unwrap()["steps"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|step| step["lower_bound"].as_f64())
                .all(|bound| bound <= least + 1e-12),
            "{context}"
        );
        if let Some(value) = report.value {
            let x: Vec<_> = [1.0]
                .into_iter()
                .chain(report.point.iter().map(|entry| entry.1))
                .collect();
            assert!(
                rows.iter().all(|row| row.at(&x) <= 1e-7)
                    && (objective.at(&x) - value).abs() < 1e-9,
                "{context}"
            );
            assert!(
                x.iter().all(|value| (-1.0..=2.0).contains(value)),
                "{context}"
            );
        }
    }
}

const RELAXATIONS: [SolveMethod; 3] = [SolveMethod::Shor, SolveMethod::LpRlt, SolveMethod::SdpRlt];

#[test]
fn no_grid_point_beats_the_bound_under_nonconvex_constraints() {
    let methods = [
        &RELAXATIONS[..],
        &[SolveMethod::Auto, SolveMethod::BranchAndCut],
    ]
    .concat();
    (0..80).for_each(|seed| {
        compare(
            seed,
            |count, random| Function::random(count, 2, random),
            seed % 4 == 0,
            &methods,
        )
    });
}

#[test]
fn no_grid_point_beats_the_bound_under_convex_constraints() {
    (100..130).for_each(|seed| {
        compare(
            seed,
            Function::ball,
            false,
            &[SolveMethod::Auto, SolveMethod::Ellipsoid],
        )
    });
}

#[test]
fn no_grid_point_beats_the_bound_under_linear_constraints() {
    let linear = |count, random: &mut Rng| Function::random(count, 1, random);
    (200..240).for_each(|seed| {
        compare(
            seed,
            linear,
            false,
            &[SolveMethod::Auto, SolveMethod::Vertices],
        )
    });
    (240..250).for_each(|seed| {
        compare(
            seed,
            linear,
            seed % 2 == 0,
            &[SolveMethod::Burer, SolveMethod::BurerReduced],
        )
    });
}

#[test]
fn the_first_order_relaxation_agrees_with_enumeration() {
    // Dense binary problems, with and without a constraint, that are too large for the interior-point method.
    for (seed, count, budget) in [(1, 12, None), (2, 14, None), (3, 22, Some(3))] {
        let objective = Function::random(count, 2, &mut Rng::with_seed(seed));
        let names: Vec<_> = (1..=count).map(|index| format!("x{index}")).collect();
        let row = budget.map_or(String::new(), |budget| {
            format!("{} <= {budget}", names.join(" + "))
        });
        let text = format!(
            "min {}\n{row}\nbinary {}",
            objective.text(),
            names.join(", ")
        );
        let subsets = (0..1u32 << count)
            .filter(|subset| budget.is_none_or(|budget| subset.count_ones() <= budget));
        let value = |subset: u32| {
            objective.at(&(0..=count)
                .map(|i| f64::from((2 * subset + 1) >> i & 1))
                .collect::<Vec<_>>())
        };
        let least = subsets.map(value).fold(f64::INFINITY, f64::min);
        let report = solved(&text, SolveMethod::Auto);
        assert!(
            report.status == SolveStatus::Optimal && report.value == Some(least) && report.cuts > 0,
            "{text}"
        );
    }
}
