//! Writes a formula in the notation of a language, of LaTeX or of plain mathematics.

use dashu_base::UnsignedAbs;

use super::spelling::{greek_name, greek_start};
use crate::Rational;
use crate::base::symbolic::{Expression, Function, Root};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    /// For people: `2√5 − λ²`.
    Text,
    /// As MATLAB and R have it, without blanks: `2*sqrt(5)-t^2`.
    Plain,
    Python,
    Numpy,
    C,
    Mathematica,
    Latex,
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

type Piece = (String, Level);

impl Language {
    pub(crate) fn write(self, formula: &Expression) -> String {
        self.piece(formula).0
    }

    fn piece(self, formula: &Expression) -> Piece {
        match formula {
            Expression::Sum(terms) => (self.sum(terms), Level::Sum),
            Expression::Pi => (self.pi().into(), Level::Atom),
            Expression::Name(name) => (self.name(name), Level::Atom),
            Expression::Call(function, operands) => (self.call(*function, operands), Level::Atom),
            Expression::Root(root) => (self.root(root), Level::Atom),
            Expression::Power(base, exponent) if !exponent.is_negative() => {
                self.power(base, exponent)
            }
            _ => match self.term(formula) {
                (true, magnitude) => (
                    format!(
                        "{}{}",
                        self.minus(),
                        self.at_least(magnitude, Level::Product)
                    ),
                    Level::Sum,
                ),
                (false, magnitude) => magnitude,
            },
        }
    }

    fn at_least(self, (text, level): Piece, needed: Level) -> String {
        match self {
            _ if level >= needed => text,
            Self::Latex if text.contains("\\frac") => format!("\\left({text}\\right)"),
            _ => format!("({text})"),
        }
    }

    fn minus(self) -> &'static str {
        if self == Self::Text { "−" } else { "-" }
    }

    fn pi(self) -> &'static str {
        match self {
            Self::Text => "π",
            Self::Plain | Self::Python => "pi",
            Self::Numpy => "np.pi",
            Self::C => "M_PI",
            Self::Mathematica => "Pi",
            Self::Latex => "\\pi",
        }
    }

    /// A positive term comes first, if there is one.
    fn sum(self, terms: &[Expression]) -> String {
        let mut terms: Vec<_> = terms.iter().map(|term| self.term(term)).collect();
        let first = terms
            .iter()
            .position(|(is_negative, _)| !is_negative)
            .unwrap_or(0);
        terms[..=first].rotate_right(1);
        let blank = if self == Self::Plain { "" } else { " " };
        let mut text = String::new();
        for (is_negative, magnitude) in terms {
            let sign = if is_negative { self.minus() } else { "+" };
            match (text.is_empty(), is_negative) {
                (true, false) => {}
                (true, true) => text += sign,
                (false, _) => text += &format!("{blank}{sign}{blank}"),
            }
            text += &self.at_least(magnitude, Level::Product);
        }
        text
    }

    /// Whether its rational factor is negative, and the term without that sign.
    fn term(self, term: &Expression) -> (bool, Piece) {
        let (coefficient, factors) = term.clone().into_factors();
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for factor in &factors {
            match factor {
                Expression::Power(base, exponent) if exponent.is_negative() => {
                    below.push(self.power(base, &exponent.abs()))
                }
                other => above.push(self.piece(other)),
            }
        }
        let is_quotient = !below.is_empty() || !coefficient.denominator().is_one();
        for (whole, side) in [
            (coefficient.numerator().unsigned_abs(), &mut above),
            (coefficient.denominator().clone(), &mut below),
        ] {
            if !whole.is_one() {
                side.insert(0, (self.whole(whole.to_string(), is_quotient), Level::Atom));
            }
        }
        if above.is_empty() {
            above.push((self.whole("1".into(), is_quotient), Level::Atom));
        }
        let (above, below) = (
            self.product(above),
            is_quotient.then(|| self.product(below)),
        );
        let magnitude = match below {
            None => above,
            Some(below) if self == Self::Latex => (
                format!("\\frac{{{}}}{{{}}}", above.0, below.0),
                Level::Product,
            ),
            Some(below) => (
                format!(
                    "{}/{}",
                    self.at_least(above, Level::Product),
                    self.at_least(below, Level::Power)
                ),
                Level::Product,
            ),
        };
        (coefficient.is_negative(), magnitude)
    }

    /// C would divide integers, and let long ones overflow.
    fn whole(self, digits: String, is_in_quotient: bool) -> String {
        if self == Self::C && (is_in_quotient || digits.len() > 4) {
            digits + ".0"
        } else {
            digits
        }
    }

    fn product(self, mut factors: Vec<Piece>) -> Piece {
        if factors.len() == 1 {
            return factors.remove(0);
        }
        let mut text = String::new();
        for factor in factors {
            let next = self.at_least(factor, Level::Product);
            let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
            let starts_with_digit = next.starts_with(|first: char| first.is_ascii_digit());
            text += match self {
                _ if text.is_empty() => "",
                Self::Latex if starts_with_digit => " \\cdot ",
                Self::Text if starts_with_digit => "·",
                Self::Latex | Self::Text if is_number(&text) => "",
                Self::Latex | Self::Text => " ",
                _ => "*",
            };
            text += &next;
        }
        (text, Level::Product)
    }

    /// For a positive exponent.
    fn power(self, base: &Expression, exponent: &Rational) -> Piece {
        let base = self.piece(base);
        if *exponent == Rational::ONE {
            return base;
        }
        if *exponent == Rational::ratio(1, 2) {
            return match self {
                Self::Text => (
                    format!("√{}", self.at_least(base, Level::Atom)),
                    Level::Power,
                ),
                Self::Latex => (format!("\\sqrt{{{}}}", base.0), Level::Power),
                _ => (self.applied("sqrt", &[base.0]), Level::Atom),
            };
        }
        let raised = self.piece(&exponent.clone().into());
        let text = match self {
            Self::C => return (format!("pow({}, {})", base.0, raised.0), Level::Atom),
            Self::Latex => format!("{}^{{{exponent}}}", self.at_least(base, Level::Atom)),
            Self::Text if exponent.denominator().is_one() => {
                let digits = raised
                    .0
                    .bytes()
                    .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0')));
                self.at_least(base, Level::Atom) + &digits.collect::<String>()
            }
            _ => {
                let sign = if matches!(self, Self::Python | Self::Numpy) {
                    "**"
                } else {
                    "^"
                };
                format!(
                    "{}{sign}{}",
                    self.at_least(base, Level::Atom),
                    self.at_least(raised, Level::Atom)
                )
            }
        };
        (text, Level::Power)
    }

    fn call(self, function: Function, operands: &[Expression]) -> String {
        let operands: Vec<_> = operands.iter().map(|operand| self.write(operand)).collect();
        let pairwise = |name: &str| {
            let nested = operands
                .iter()
                .cloned()
                .reduce(|left, right| self.applied(name, &[left, right]));
            nested.unwrap_or_default()
        };
        match (self, function) {
            (Self::Text, Function::Abs) => format!("|{}|", operands[0]),
            (Self::Latex, Function::Abs) => format!("\\left|{}\\right|", operands[0]),
            (Self::C, Function::Abs) => self.applied("fabs", &operands),
            (Self::C, Function::Min) => pairwise("fmin"),
            (Self::C, Function::Max) => pairwise("fmax"),
            (Self::Numpy, Function::Min) => pairwise("minimum"),
            (Self::Numpy, Function::Max) => pairwise("maximum"),
            (Self::Plain, Function::Min | Function::Max) => pairwise(function.name()),
            _ => self.applied(function.name(), &operands),
        }
    }

    fn applied(self, name: &str, operands: &[String]) -> String {
        let list = operands.join(if self == Self::Plain { "," } else { ", " });
        match self {
            Self::Numpy => format!("np.{name}({list})"),
            Self::Mathematica => format!("{}{}[{list}]", name[..1].to_uppercase(), &name[1..]),
            Self::Latex if name == "rootof" => format!("\\operatorname{{{name}}}({list})"),
            Self::Latex => format!("\\{name}{}", self.at_least((list, Level::Sum), Level::Atom)),
            _ => format!("{name}({list})"),
        }
    }

    fn root(self, root: &Root) -> String {
        let polynomial = root.polynomial.formula(&Expression::Name("x".into()));
        let operands = [
            polynomial,
            root.lower.clone().into(),
            root.upper.clone().into(),
        ];
        self.applied("rootof", &operands.map(|operand| self.write(&operand)))
    }

    pub(crate) fn name(self, name: &str) -> String {
        match self {
            Self::C => name
                .chars()
                .map(|mark| greek_name(mark).map_or(mark.into(), String::from))
                .collect(),
            // An underscore makes a pattern there, and these letters are taken.
            Self::Mathematica if matches!(name, "C" | "D" | "E" | "K" | "N" | "O") => {
                format!("{name}{name}")
            }
            Self::Mathematica => match name.split_once('_') {
                Some((head, tail)) if !head.ends_with(|last: char| last.is_ascii_digit()) => {
                    format!("{head}{}", tail.replace('_', "x"))
                }
                _ => name.replace('_', "x"),
            },
            Self::Latex => latex_name(name),
            _ => name.into(),
        }
    }
}

/// `lambda_HS` is λ with the subscript HS, and `lH` is l with the subscript H.
fn latex_name(name: &str) -> String {
    let command =
        |letter: char| greek_name(letter).map_or(letter.into(), |name| format!("\\{name}"));
    let mut letters = name.chars();
    let (head, rest) = greek_start(name)
        .or(letters.next().map(|first| (first, letters.as_str())))
        .unwrap_or(('?', ""));
    let rest = rest.trim_matches('_').replace('_', ",");
    let subscript: String = match greek_start(&rest) {
        Some((letter, "")) => command(letter),
        _ => rest
            .chars()
            .map(|mark| command(mark) + if greek_name(mark).is_some() { " " } else { "" })
            .collect(),
    };
    match subscript.trim_end() {
        "" => command(head),
        subscript => format!("{}_{{{subscript}}}", command(head)),
    }
}
