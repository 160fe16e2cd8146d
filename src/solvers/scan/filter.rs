//! A quick verdict from intervals of floats, which are rounded outwards at every step. It answers only where that
//! proves the answer, and leaves the rest to exact arithmetic.

use crate::Monitor;
use crate::base::exact::triangle;
use crate::base::symbolic::{Expression, Function, Need, SymbolicMatrix};
use crate::certificate::real::enclose;

/// Up to this order, the sets of at most three indices are tried for a violation.
const MAX_ORDER: usize = 12;
/// A constant is enclosed more finely than a float can hold it.
const CONSTANT_BITS: usize = 80;

/// Both ends are finite.
#[derive(Clone, Copy)]
pub(super) struct Range {
    lower: f64,
    upper: f64,
}

impl Range {
    /// For two results of correctly rounded operations.
    fn outwards(lower: f64, upper: f64) -> Option<Self> {
        let (lower, upper) = (lower.next_down(), upper.next_up());
        (lower.is_finite() && upper.is_finite()).then_some(Self { lower, upper })
    }

    /// The numbers that round to this float.
    pub(super) fn around(value: f64) -> Option<Self> {
        Self::outwards(value, value)
    }

    fn plus(self, other: Self) -> Option<Self> {
        Self::outwards(self.lower + other.lower, self.upper + other.upper)
    }

    fn times(self, other: Self) -> Option<Self> {
        let [a, b, c, d] = [
            self.lower * other.lower,
            self.lower * other.upper,
            self.upper * other.lower,
            self.upper * other.upper,
        ];
        Self::outwards(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    fn inverse(self) -> Option<Self> {
        self.is_positive()
            .and_then(|_| Self::outwards(1.0 / self.upper, 1.0 / self.lower))
    }

    /// The roots of its members that are not negative.
    fn square_root(self) -> Option<Self> {
        Self::outwards(self.lower.max(0.0).sqrt(), self.upper.sqrt())
    }

    /// `None` if it holds zero.
    fn is_positive(self) -> Option<bool> {
        (self.lower > 0.0 || self.upper < 0.0).then_some(self.lower > 0.0)
    }
}

/// A formula whose names are positions, and whose constants are worked out.
enum Step {
    Constant(Range),
    Parameter(usize),
    Fold(fn(Range, Range) -> Option<Range>, Vec<Step>),
    Apply(fn(Range) -> Option<Range>, Box<Step>),
    Power(Box<Step>, u16),
}

impl Step {
    /// `None` if the formula has a function that floats do not round correctly.
    fn of(formula: &Expression, matrix: &SymbolicMatrix) -> Option<Self> {
        if !formula.has_name() {
            let [lower, upper] = enclose(
                std::slice::from_ref(formula),
                CONSTANT_BITS,
                &mut Monitor::default(),
            )
            .ok()?
            .pop()?;
            return Range::outwards(lower.to_f64(), upper.to_f64()).map(Self::Constant);
        }
        let mut steps = formula
            .operands()
            .iter()
            .map(|operand| Self::of(operand, matrix))
            .collect::<Option<Vec<_>>>()?;
        Some(match formula {
            Expression::Name(name) => {
                Self::Parameter(matrix.parameters().position(|known| known == &**name)?)
            }
            Expression::Sum(_) => Self::Fold(Range::plus, steps),
            Expression::Product(_) => Self::Fold(Range::times, steps),
            Expression::Call(Function::Min, _) => Self::Fold(
                |a, b| {
                    Some(Range {
                        lower: a.lower.min(b.lower),
                        upper: a.upper.min(b.upper),
                    })
                },
                steps,
            ),
            Expression::Call(Function::Max, _) => Self::Fold(
                |a, b| {
                    Some(Range {
                        lower: a.lower.max(b.lower),
                        upper: a.upper.max(b.upper),
                    })
                },
                steps,
            ),
            Expression::Call(Function::Abs, _) => Self::Apply(
                |x| {
                    Some(Range {
                        lower: x.lower.max(-x.upper).max(0.0),
                        upper: x.upper.max(-x.lower),
                    })
                },
                steps.pop()?.into(),
            ),
            Expression::Power(_, exponent) => {
                let mut base = steps.pop()?;
                match u8::try_from(exponent.denominator()) {
                    Ok(1) => {}
                    Ok(2) => base = Self::Apply(Range::square_root, base.into()),
                    _ => return None,
                }
                if exponent.is_negative() {
                    base = Self::Apply(Range::inverse, base.into());
                }
                Self::Power(base.into(), u16::try_from(exponent.abs().numerator()).ok()?)
            }
            _ => return None,
        })
    }

    fn value(&self, parameters: &[Range]) -> Option<Range> {
        match self {
            Self::Constant(range) => Some(*range),
            Self::Parameter(number) => Some(parameters[*number]),
            Self::Fold(join, steps) => steps[1..]
                .iter()
                .try_fold(steps[0].value(parameters)?, |left, step| {
                    join(left, step.value(parameters)?)
                }),
            Self::Apply(function, step) => function(step.value(parameters)?),
            Self::Power(step, count) => {
                let base = step.value(parameters)?;
                (1..*count).try_fold(base, |power, _| power.times(base))
            }
        }
    }
}

pub(super) struct Filter {
    values: Vec<Step>,
    domain: Vec<(Step, Need)>,
}

impl Filter {
    pub(super) fn new(matrix: &SymbolicMatrix) -> Option<Self> {
        let values = matrix.values.iter().map(|value| Step::of(value, matrix));
        let domain = matrix
            .domain
            .iter()
            .map(|requirement| Some((Step::of(&requirement.operand, matrix)?, requirement.need)));
        (matrix.order() <= MAX_ORDER).then(|| {
            Some(Self {
                values: values.collect::<Option<_>>()?,
                domain: domain.collect::<Option<_>>()?,
            })
        })?
    }

    /// True if the matrix is strictly copositive, and false if it is not copositive.
    pub(super) fn decide(&self, matrix: &SymbolicMatrix, parameters: &[Range]) -> Option<bool> {
        for (operand, need) in &self.domain {
            if !operand.value(parameters)?.is_positive()? && *need != Need::NonZero {
                return None;
            }
        }
        let values = self
            .values
            .iter()
            .map(|step| step.value(parameters))
            .collect::<Option<Vec<_>>>()?;
        let order = matrix.order();
        let entry = |i, j| values[matrix.number(i, j)];
        if !all_positive((0..order).map(|i| Some(entry(i, i))))? {
            return Some(false);
        }
        // The conditions of Hadeler, as in solvers/conditions/clauses.rs.
        let root = |i| entry(i, i).square_root();
        let pair = |i, j| root(i)?.times(root(j)?)?.plus(entry(i, j));
        let pairs = || triangle(order).filter(|(i, j)| i != j);
        if !all_positive(pairs().map(|(i, j)| pair(i, j)))? {
            return Some(false);
        }
        let triple = |i, j, k| {
            let [ij, ik, jk] = [pair(i, j)?, pair(i, k)?, pair(j, k)?];
            let last = ij.plus(ij)?.times(ik)?.times(jk)?.square_root()?;
            ij.times(root(k)?)?
                .plus(entry(i, k).times(root(j)?)?)?
                .plus(entry(j, k).times(root(i)?)?)?
                .plus(last)
        };
        let passes = all_positive(pairs().flat_map(|(i, j)| (0..j).map(move |k| triple(i, j, k))))?;
        (!passes || order <= 3).then_some(passes)
    }
}

/// False if one is negative, whatever the others are.
fn all_positive(ranges: impl Iterator<Item = Option<Range>>) -> Option<bool> {
    let mut answer = Some(true);
    for range in ranges {
        match range.and_then(Range::is_positive) {
            Some(false) => return Some(false),
            Some(true) => {}
            None => answer = None,
        }
    }
    answer
}
