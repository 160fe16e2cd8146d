//! The problem on one box, with an entry of the matrix Y = ttᵀ for each product, and the inequalities
//! that hold for such matrices. On the cube [−1, 1]ⁿ every entry of Y lies in [−1, 1].

use std::collections::BTreeSet;

use nalgebra::DMatrix;

use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::scaling::Scaling;

/// The most terms that products of constraints may add.
const MAX_PRODUCT_TERMS: usize = 40_000;
/// The most inequalities that are multiplied by each other.
const MAX_PAIRED_ROWS: usize = 100;

/// What becomes of the two tangents to a square at the ends of its interval.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tangents {
    Added,
    /// The relaxation keeps the square convex, which implies them.
    Implied,
}

#[derive(Clone)]
pub(crate) struct Lifted {
    pub scaling: Scaling,
    /// The coordinates of t below this one stand in products.
    pub block: usize,
    /// The problem's objective is at least `offset` + `scale` times this one.
    pub objective: Form,
    pub offset: f64,
    pub scale: f64,
    pub rows: Vec<Row>,
    /// The first rows come from the problem. The others only tie Y to t.
    pub given: usize,
}

/// What a relaxation found, in the coordinates of its frame.
pub(crate) struct Relaxed {
    /// Safe, and in the units of the problem. It is +∞ if the box has no feasible point.
    pub bound: f64,
    /// The matrix Y, if the solver gave one.
    pub moments: Option<DMatrix<f64>>,
    /// The multiplier of each row.
    pub multipliers: Vec<f64>,
}

impl Relaxed {
    pub(crate) fn without_point(bound: f64) -> Self {
        Self {
            bound,
            moments: None,
            multipliers: Vec::new(),
        }
    }

    pub(crate) fn point(&self, scaling: &Scaling) -> Option<Vec<f64>> {
        self.moments
            .as_ref()
            .map(|moments| scaling.point(moments.column(0).as_slice()))
    }
}

impl Lifted {
    /// `cuts` are further rows in x. The block holds the variables for which `in_block` is true.
    pub(crate) fn new(
        floats: &FloatProblem,
        region: &Region,
        cuts: &[Row],
        in_block: impl Fn(usize) -> bool,
    ) -> Self {
        let scaling = Scaling::new(region, &in_block);
        let block = 1 + scaling.variables[1..]
            .iter()
            .filter(|&&index| in_block(index))
            .count();
        let (form, error) = scaling.form(&floats.objective);
        let (offset, scale) = (form.constant() - error, form.scale());
        let objective = form.plus(-form.constant()).scaled(1.0 / scale);
        let mut lifted = Self {
            scaling,
            block,
            objective,
            offset,
            scale,
            rows: Vec::new(),
            given: 0,
        };
        floats
            .rows
            .iter()
            .chain(cuts)
            .for_each(|row| lifted.require(row));
        lifted.given = lifted.rows.len();
        for place in 1..block {
            let index = lifted.scaling.variables[place];
            if floats.is_two_valued(index, region[index]) {
                lifted.rows.push(Row {
                    form: Form::new([(0, 0, 1.0), (place, place, -1.0)]),
                    equality: true,
                    error: 0.0,
                });
            }
        }
        lifted
    }

    /// Adds a row in x, unless the whole cube satisfies it.
    pub(crate) fn require(&mut self, row: &Row) {
        self.rows.extend(self.scaling.binding_rows(row));
    }

    /// The products that the objective and the rows use.
    pub(crate) fn products(&self) -> BTreeSet<(usize, usize)> {
        let forms = self
            .rows
            .iter()
            .map(|row| &row.form)
            .chain([&self.objective]);
        forms
            .flat_map(Form::products)
            .map(|&(i, j, _)| (i, j))
            .collect()
    }

    pub(crate) fn all_pairs(&self) -> BTreeSet<(usize, usize)> {
        (1..self.block)
            .flat_map(|i| (i..self.block).map(move |j| (i, j)))
            .collect()
    }

    /// McCormick's inequalities (1 ± tᵢ)(1 ± tⱼ) ≥ 0.
    pub(crate) fn add_envelopes(&mut self, pairs: BTreeSet<(usize, usize)>, tangents: Tangents) {
        let equations = self.rows[self.given..]
            .iter()
            .filter(|row| row.equality && row.form.products().len() == 1);
        let two_valued: BTreeSet<_> = equations
            .filter(|row| row.form.terms.len() == 2 && row.form.constant() == 1.0)
            .map(|row| row.form.products()[0].0)
            .collect();
        for (i, j) in pairs
            .into_iter()
            .filter(|(i, j)| i != j || !two_valued.contains(i))
        {
            let count = if i != j {
                4
            } else if tangents == Tangents::Added {
                3
            } else {
                1
            };
            for (left, right) in [(1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)]
                .into_iter()
                .take(count)
            {
                self.rows.push(Row::at_least_zero(
                    Form::line(1.0, left, i).times(&Form::line(1.0, right, j)),
                ));
            }
        }
    }

    /// Multiplies linear rows by the bounds of variables, and by each other (Sherali and Tuncbilek's
    /// reformulation-linearization technique). `is_wanted` picks among the products.
    pub(crate) fn add_row_products(&mut self, is_wanted: impl Fn(&Form) -> bool) {
        let is_usable = |row: &&Row| {
            row.form.is_linear()
                && row
                    .form
                    .terms
                    .last()
                    .is_some_and(|last| (1..self.block).contains(&last.1))
        };
        let linear: Vec<_> = self.rows[..self.given]
            .iter()
            .filter(is_usable)
            .cloned()
            .collect();
        let with_bounds = linear.iter().flat_map(|row| {
            let factors: &[_] = if row.equality {
                &[(0.0, 1.0)]
            } else {
                &[(1.0, 1.0), (1.0, -1.0)]
            };
            (1..self.block).flat_map(move |j| {
                factors
                    .iter()
                    .map(move |&(constant, slope)| (row, Form::line(constant, slope, j)))
            })
        });
        let inequalities: Vec<_> = linear
            .iter()
            .filter(|row| !row.equality)
            .take(MAX_PAIRED_ROWS)
            .collect();
        let with_rows = (0..inequalities.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let with_rows = with_rows.map(|(a, b)| (inequalities[a], inequalities[b].form.clone()));
        let (mut products, mut terms) = (Vec::new(), 0);
        for (row, factor) in with_bounds.chain(with_rows) {
            terms += row.form.terms.len() * factor.terms.len();
            if terms > MAX_PRODUCT_TERMS {
                break;
            }
            let form = row.form.times(&factor);
            if is_wanted(&form) {
                let size = |form: &Form| form.terms.iter().map(|term| term.2.abs()).sum::<f64>();
                let error = row.error + 8.0 * f64::EPSILON * size(&row.form) * size(&factor);
                products.push(Row {
                    form,
                    equality: row.equality,
                    error,
                });
            }
        }
        self.rows.extend(products);
    }

    /// Adds the most violated inequalities 1 + aYᵢⱼ + bYᵢₖ + abYⱼₖ ≥ 0 with a, b = ±1, and tells how many.
    /// With i = 0 they are McCormick's. The others are the triangle inequalities, which Burer and
    /// Letchford showed to hold on a box.
    pub(crate) fn add_triangles(
        &mut self,
        moments: &DMatrix<f64>,
        most: usize,
        tolerance: f64,
    ) -> usize {
        let mut violated = Vec::new();
        for (i, j) in (0..self.block).flat_map(|j| (0..j).map(move |i| (i, j))) {
            for k in j + 1..self.block {
                let (first, second, third) = (moments[(j, i)], moments[(k, i)], moments[(k, j)]);
                for (a, b) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
                    let value = 1.0 + a * first + b * second + a * b * third;
                    if value < -tolerance {
                        violated.push((
                            value,
                            [i, j, k].map(|index| index as u16),
                            a > 0.0,
                            b > 0.0,
                        ));
                    }
                }
            }
        }
        violated.sort_by(|left, right| left.0.total_cmp(&right.0));
        violated.truncate(most);
        for &(_, indices, a, b) in &violated {
            let ([i, j, k], [a, b]) = (
                indices.map(usize::from),
                [a, b].map(|plus| if plus { 1.0 } else { -1.0 }),
            );
            self.rows.push(Row::at_least_zero(Form::new([
                (0, 0, 1.0),
                (i, j, a),
                (i, k, b),
                (j, k, a * b),
            ])));
        }
        violated.len()
    }

    /// A bound on the scaled objective, in the units of the problem.
    pub(crate) fn unscaled(&self, bound: f64) -> f64 {
        self.offset + self.scale * bound
    }
}
