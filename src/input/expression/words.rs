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
pub(crate) const MODULES: &str = "np numpy jnp math Math sp sym sympy mp mpmath torch Base";
pub(crate) const IRRATIONAL: &str = "sqrt √ pi π exp log ln sin cos tan";
pub(crate) const NOT_FINITE: &str =
    "nan na n/a <na> inf infinity ∞ infty none null missing indeterminate";

/// Is `word` one of the words in `list`?
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// A name without its module: `np.array` is `array`.
pub(crate) fn base_name(word: &str) -> &str {
    word.rsplit('.').next().unwrap_or(word)
}

/// A word without its module or its backslash.
pub(crate) fn plain_word(word: &str) -> &str {
    base_name(word).trim_start_matches('\\')
}

pub(crate) fn is_function(word: &str) -> bool {
    is_among(&plain_word(word).to_lowercase(), FUNCTIONS)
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
