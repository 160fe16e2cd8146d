//! Programs from the literature, for the tests and the benchmark.

use orthant::{Cone, Constraint, Graph, Matrix, Program, Rational, Relation, Sense, read_matrix};

pub fn equal(matrix: Matrix, value: Rational) -> Constraint {
    Constraint {
        matrix,
        relation: Relation::Equal,
        value,
    }
}

/// The least λ with λ(I + A) − E copositive, which is the stability number.
pub fn stability(graph: &Graph) -> Program {
    let order = graph.order();
    let joined = Matrix::from_fn(order, |i, j| {
        (-i64::from(i == j || graph.has_edge(i, j))).into()
    });
    let variables = vec![(Rational::ONE, joined)];
    Program::dual(
        Cone::Copositive,
        Sense::Minimize,
        Matrix::from_fn(order, |_, _| (-1).into()),
        variables,
    )
    .unwrap()
}

/// Burer's reformulation of the greatest value of a form in (1, x) on the unit box. The slacks come last.
pub fn on_a_box(form: &Matrix) -> Program {
    let (count, order) = (form.order() - 1, 2 * form.order() - 1);
    let objective = Matrix::from_fn(order, |i, j| {
        if i <= count {
            form.get(i, j)
        } else {
            Rational::ZERO
        }
    });
    let pattern = |is_one: &dyn Fn(usize, usize) -> bool| {
        Matrix::from_fn(order, |i, j| i64::from(is_one(i, j)).into())
    };
    let mut constraints = vec![equal(pattern(&|i, _| i == 0), Rational::ONE)];
    for k in 1..=count {
        let is_own = |i| i == k || i == k + count;
        constraints.push(equal(pattern(&|i, j| is_own(i) && j == 0), 2.into()));
        constraints.push(equal(
            pattern(&|i, j| is_own(i) && is_own(j)),
            Rational::ONE,
        ));
    }
    Program::primal(
        Cone::CompletelyPositive,
        Sense::Maximize,
        objective,
        constraints,
    )
    .unwrap()
}

/// The box problem of Burer and Letchford, whose maximum is 1.
pub fn burer_letchford() -> Program {
    let form = "0 1.5 0.5 0\n1.5 -2.25 -3 -3\n0.5 -3 0 -0.5\n0 -3 -0.5 1";
    on_a_box(&read_matrix(form).unwrap().matrix)
}
