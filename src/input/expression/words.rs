//! The words and signs that can occur in an entry.

use crate::input::quoted;

/// Functions that return their argument, or the quotient of their two.
pub(crate) const QUOTIENTS: &str = "Fraction Rational QQ";
/// Functions that return their argument.
pub(crate) const REALS: &str = "Float Decimal S big float float16 float32 float64";
/// Functions that return their argument if it is an integer.
pub(crate) const INTEGERS: &str =
    "Integer ZZ Int Int64 int long int8 int16 int32 int64 uint8 uint16 uint32 uint64";
pub(crate) const FRACTIONS: &str = "\\frac \\tfrac \\dfrac \\cfrac \\nicefrac \\sfrac";
pub(crate) const VULGAR: [(&str, u8, u8); 15] = [
    ("½", 1, 2),
    ("⅓", 1, 3),
    ("⅔", 2, 3),
    ("¼", 1, 4),
    ("¾", 3, 4),
    ("⅕", 1, 5),
    ("⅖", 2, 5),
    ("⅗", 3, 5),
    ("⅘", 4, 5),
    ("⅙", 1, 6),
    ("⅚", 5, 6),
    ("⅛", 1, 8),
    ("⅜", 3, 8),
    ("⅝", 5, 8),
    ("⅞", 7, 8),
];
pub(crate) const TIMES: &str = "* .* × · ⋅ \\cdot \\times";
/// The commands of LaTeX that name a variable. Any other has a meaning that would be lost.
pub(crate) const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi \
    rho varrho sigma tau upsilon phi varphi chi psi omega ell Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega";
/// In any letter case.
const FUNCTIONS: &str = "sqrt √ cbrt ∛ pow power rootof cos sin tan exp log ln abs fabs absolute min fmin minimum \
    max fmax maximum";
pub(crate) const MODULES: &str =
    "np numpy jnp math Math MathF Mathf StrictMath sp sym sympy mp mpmath torch Base";
/// Constants as C, C++, Rust, JavaScript and Mathematica name them. The second group needs its module before it.
const CONSTANTS: [(&str, &str, &str); 17] = [
    ("exp(1)", "M_E ℯ", "e E"),
    ("sqrt(2)", "M_SQRT2 SQRT_2", "SQRT2 sqrt2"),
    ("sqrt(2)/2", "M_SQRT1_2 FRAC_1_SQRT_2", "SQRT1_2"),
    ("sqrt(3)", "M_SQRT3", "sqrt3"),
    ("(1 + sqrt(5))/2", "GoldenRatio", ""),
    ("pi/2", "M_PI_2 FRAC_PI_2", ""),
    ("pi/3", "FRAC_PI_3", ""),
    ("pi/4", "M_PI_4 FRAC_PI_4", ""),
    ("pi/6", "FRAC_PI_6", ""),
    ("pi/8", "FRAC_PI_8", ""),
    ("pi/180", "Degree", ""),
    ("1/pi", "M_1_PI FRAC_1_PI", "inv_pi"),
    ("2/pi", "M_2_PI FRAC_2_PI", ""),
    ("2/sqrt(pi)", "M_2_SQRTPI FRAC_2_SQRT_PI", ""),
    ("log(2)", "M_LN2 LN_2", "LN2 ln2"),
    ("log(10)", "M_LN10 LN_10", "LN10 ln10"),
    ("1/log(2)", "M_LOG2E LOG2_E", "LOG2E log2e"),
];
pub(crate) const IRRATIONAL: &str = "sqrt √ pi π exp log ln sin cos tan";
pub(crate) const NOT_FINITE: &str =
    "nan na n/a <na> inf infinity ∞ infty none null missing indeterminate";

/// Is `word` one of the words in `list`?
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// A name without its module: `np.array` is `array`, and `std::sqrt` is `sqrt`.
pub(crate) fn base_name(word: &str) -> &str {
    word.rsplit(['.', ':']).next().unwrap_or(word)
}

/// A word without its module or its backslash.
pub(crate) fn plain_word(word: &str) -> &str {
    base_name(word).trim_start_matches('\\')
}

pub(crate) fn is_function(word: &str) -> bool {
    is_among(&plain_word(word).to_lowercase(), FUNCTIONS)
}

/// The formula of a constant that a language has a name for.
pub(crate) fn constant(word: &str) -> Option<&'static str> {
    let name = base_name(word);
    let is_named = |(_, bare, qualified): &&(_, &str, &str)| {
        is_among(name, bare) || name.len() < word.len() && is_among(name, qualified)
    };
    Some(
        CONSTANTS
            .iter()
            .filter(|_| !name.is_empty())
            .find(is_named)?
            .0,
    )
}

pub(crate) fn is_conversion(word: &str) -> bool {
    [QUOTIENTS, REALS, INTEGERS]
        .iter()
        .any(|list| is_among(base_name(word), list))
}

/// Why a word or a sign cannot be an entry.
pub(crate) fn not_a_number(text: &str) -> String {
    let name = base_name(text).trim_start_matches('\\').to_lowercase();
    if is_among(&name, IRRATIONAL) {
        format!(
            "{} need not be rational: replace it by a fraction or a decimal",
            quoted(text)
        )
    } else if is_among(&name, NOT_FINITE) {
        format!(
            "{} is not a finite number: give the entry a value",
            quoted(text)
        )
    } else if is_among(&name, "i j im") {
        "this entry is complex, and the matrix must be real".into()
    } else {
        format!("{} is not a number", quoted(text))
    }
}
