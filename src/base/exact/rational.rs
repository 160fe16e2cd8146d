//! Rational numbers of any size.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_base::{Abs, BitTest, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::Error;

/// The most characters of a number in JSON. A witness can be far longer than the entries of its matrix.
const LONGEST_TEXT: usize = 2_000_000;

/// An exact rational number. As text and in JSON it is a string such as `"-49/3"`.
///
/// Division by zero panics, as it does for the built-in integers.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) RBig);

#[cfg(feature = "wasm")]
#[wasm_bindgen::prelude::wasm_bindgen(typescript_custom_section)]
const TYPESCRIPT: &str = r#"
/** An exact number, such as "-49/3". */
export type Rational = string;
/** The rows of an exact symmetric matrix. */
export type Matrix = Rational[][];
"#;

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(RBig::ONE);

    /// The exact value of a float, or `None` for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self)
    }

    /// The nearest float, which is infinite or zero outside the range of `f64`.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// The largest float that is not above it, so that a lower bound stays one.
    pub(crate) fn to_f64_below(&self) -> f64 {
        let nearest = self.to_f64();
        let above = Self::from_f64(nearest).map_or(nearest > 0.0, |rounded| rounded > *self);
        if above { nearest.next_down() } else { nearest }
    }

    /// Is it 0?
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Is it below 0?
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// Is it above 0?
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self(self.0.clone().abs())
    }

    /// The quotient of two integers, of which the second is not zero.
    pub(crate) fn ratio(numerator: impl Into<IBig>, denominator: impl Into<IBig>) -> Self {
        Self(RBig::from_parts_signed(
            numerator.into(),
            denominator.into(),
        ))
    }

    pub(crate) fn integer(value: impl Into<IBig>) -> Self {
        Self(RBig::from(value.into()))
    }

    /// The length of the longer of its numerator and its denominator.
    pub(crate) fn bits(&self) -> usize {
        self.numerator().bit_len().max(self.denominator().bit_len())
    }

    pub(crate) fn numerator(&self) -> &IBig {
        self.0.numerator()
    }

    pub(crate) fn denominator(&self) -> &UBig {
        self.0.denominator()
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::integer(value)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads what `Display` writes: an integer or a fraction, in decimal digits.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = |part: &str| {
            let plain = !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| UBig::from_str(part).ok()).flatten()
        };
        let (sign, magnitude) = match text.strip_prefix('-') {
            Some(rest) => (Sign::Negative, rest),
            None => (Sign::Positive, text),
        };
        let (numerator, denominator) = magnitude.split_once('/').unwrap_or((magnitude, "1"));
        match (digits(numerator), digits(denominator)) {
            (Some(numerator), Some(denominator)) if !denominator.is_zero() => Ok(Self(
                RBig::from_parts(IBig::from_parts(sign, numerator), denominator),
            )),
            _ => {
                let start: String = text.chars().take(40).collect();
                Err(Error::new(format!(
                    "{start:?} is not an integer or a fraction such as \"-49/3\""
                )))
            }
        }
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        if text.len() > LONGEST_TEXT {
            return Err(de::Error::custom(format!(
                "a number is longer than the limit of {LONGEST_TEXT} characters"
            )));
        }
        text.parse().map_err(de::Error::custom)
    }
}

macro_rules! arithmetic {
    ($($Operator:ident $method:ident $Assign:ident $assign:ident),*) => {$(
        impl $Operator for Rational {
            type Output = Rational;
            fn $method(self, other: Rational) -> Rational { Rational(self.0.$method(other.0)) }
        }
        impl $Operator<&Rational> for Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational { Rational(self.0.$method(&other.0)) }
        }
        impl $Operator<Rational> for &Rational {
            type Output = Rational;
            fn $method(self, other: Rational) -> Rational { Rational((&self.0).$method(other.0)) }
        }
        impl $Operator for &Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational { Rational((&self.0).$method(&other.0)) }
        }
        impl $Assign for Rational {
            fn $assign(&mut self, other: Rational) { self.0.$assign(other.0) }
        }
        impl $Assign<&Rational> for Rational {
            fn $assign(&mut self, other: &Rational) { self.0.$assign(&other.0) }
        }
    )*};
}

arithmetic!(Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign, Div div DivAssign div_assign);

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-self.0)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-&self.0)
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Rational>>(terms: I) -> Rational {
        terms.fold(Rational::ZERO, Add::add)
    }
}

impl<'a> Sum<&'a Rational> for Rational {
    fn sum<I: Iterator<Item = &'a Rational>>(terms: I) -> Rational {
        terms.fold(Rational::ZERO, Add::add)
    }
}
