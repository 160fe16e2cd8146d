//! Conditions as a paper or a program would have them.

use serde::{Deserialize, Serialize};

use super::formula::Formula;
use crate::input::expression::Language;

/// A notation for conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ConditionFormat {
    /// An `align*` environment, with one condition a line.
    Latex,
    /// A function of the parameters.
    Python,
    /// A function of the parameters, for C and C++.
    C,
    /// A function of the parameters.
    Mathematica,
}

const MATH_NAMES: [&str; 7] = ["cos", "exp", "log", "pi", "sin", "sqrt", "tan"];

/// `property` is the words for what holds, such as `strictly copositive`.
pub(super) fn write(
    formula: &Formula,
    parameters: &[String],
    property: &str,
    format: ConditionFormat,
) -> String {
    let language = match format {
        ConditionFormat::Latex => return latex(formula),
        ConditionFormat::Python => Language::Python,
        ConditionFormat::C => Language::C,
        ConditionFormat::Mathematica => Language::Mathematica,
    };
    let names = |each: fn(String) -> String| {
        parameters
            .iter()
            .map(|name| each(language.name(name)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let lines = |joint: &str| match formula.conditions() {
        [] | [_] => formula.write(language),
        parts => parts
            .iter()
            .map(|part| part.bracketed(language))
            .collect::<Vec<_>>()
            .join(joint),
    };
    let function = format!("is_{}", property.replace(' ', "_"));
    match language {
        Language::Python => {
            let body = lines("\n        and ");
            let is_used = |name: &&str| {
                body.split(|mark: char| !mark.is_alphanumeric() && mark != '_')
                    .any(|word| word == *name)
            };
            let used: Vec<_> = MATH_NAMES.into_iter().filter(is_used).collect();
            let import = if used.is_empty() {
                String::new()
            } else {
                format!("from math import {}\n\n\n", used.join(", "))
            };
            format!(
                "{import}def {function}({}):\n    return (\n        {body}\n    )",
                names(|name| name)
            )
        }
        Language::C => format!(
            "#include <math.h>\n\nint {function}({}) {{\n    return {};\n}}",
            names(|name| format!("double {name}")),
            lines("\n        && ")
        ),
        _ => {
            let function = property.replace(" c", "C").replace(" p", "P");
            format!(
                "{function}Q[{}] :=\n  {}",
                names(|name| name + "_"),
                lines(" &&\n  ")
            )
        }
    }
}

/// Each alternative of a long condition gets a line of its own.
fn latex(formula: &Formula) -> String {
    const LONGEST_LINE: usize = 160;
    let condition = |part: &Formula| match (part, part.write(Language::Latex)) {
        (Formula::Any(alternatives), text) if text.len() > LONGEST_LINE => {
            let lines: Vec<_> = alternatives
                .iter()
                .map(|alternative| alternative.bracketed(Language::Latex))
                .collect();
            lines.join(" \\\\\n  & \\quad \\text{or}\\ ")
        }
        (_, text) => text,
    };
    let lines: Vec<_> = match formula.conditions() {
        [] => vec![condition(formula)],
        parts => parts.iter().map(condition).collect(),
    };
    format!(
        "\\begin{{align*}}\n  & {}.\n\\end{{align*}}",
        lines.join(", \\\\\n  & ")
    )
}
