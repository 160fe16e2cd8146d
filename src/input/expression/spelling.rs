//! The names in formulas: which spellings are one name, and which words are products of letters.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::names::{digit, pieces, without_markup};
use super::token::{Kind, Token};
use super::words::{GREEK, NOT_FINITE, is_among, not_a_number};
use crate::base::symbolic::Expression;
use crate::input::quoted;

/// The names of `GREEK_LETTERS`.
const GREEK_NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau \
    upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega";
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ";
/// These cannot be names in the formulas that are written.
const KEYWORDS: &str = "and as def del do for if in int is not or try";
/// Truth values, and what SymPy and Mathematica print for constants that are not read.
const NO_NAMES: &str = "true false oo zoo complexinfinity eulergamma catalan";

/// The Greek letter whose name starts `word`, and the rest. A short name counts only if no letter follows it.
pub(crate) fn greek_start(word: &str) -> Option<(char, &str)> {
    let mut letters = GREEK_NAMES.split_whitespace().zip(GREEK_LETTERS.chars());
    letters.find_map(|(name, letter)| {
        let rest = word.strip_prefix(name)?;
        (name.len() > 2 || !rest.starts_with(char::is_lowercase)).then_some((letter, rest))
    })
}

/// The name of a Greek letter.
pub(crate) fn greek_name(letter: char) -> Option<&'static str> {
    let mut letters = GREEK_NAMES.split_whitespace().zip(GREEK_LETTERS.chars());
    Some(letters.find(|pair| pair.1 == letter)?.0)
}

/// A word as an identifier of Python: `\lambda_{HS}` is `lambda_HS`, and `a[1,2]` is `a1_2`.
fn identifier(word: &str) -> String {
    let word = match word.strip_prefix("\\[") {
        Some(named) => named[..1].to_lowercase() + &named[1..],
        None => without_markup(&word.replace("\\var", "\\")),
    };
    let plain = word
        .chars()
        .filter(|mark| !"[]()".contains(*mark))
        .map(|mark| match mark {
            ',' => '_',
            'µ' => 'μ',
            'ϕ' => 'φ',
            'ϵ' => 'ε',
            _ => digit(mark).unwrap_or(mark),
        });
    match plain.collect::<String>() {
        name if name == "lambda" => "λ".into(),
        name if is_among(&name, KEYWORDS) => name + "_",
        name => name,
    }
}

/// What all spellings of a name share: `lambda_1`, `\lambda_{1}` and `λ₁` give `λ1`.
pub(crate) fn key(word: &str) -> String {
    let name = identifier(word.trim().trim_matches('$'));
    let (mut key, rest) = greek_start(&name).map_or((String::new(), &*name), |(letter, rest)| {
        (letter.into(), rest)
    });
    for mark in rest.chars() {
        if mark != '_' || key.ends_with(|last: char| last.is_ascii_digit()) {
            key.push(mark);
        }
    }
    key
}

/// Sorts `x2` before `x10`.
pub(crate) fn natural_order(name: &str) -> (String, usize, String) {
    let key = key(name);
    let (letters, index) = key.split_at(
        key.find(|mark: char| mark.is_ascii_digit())
            .unwrap_or(key.len()),
    );
    (letters.into(), index.len(), index.into())
}

#[derive(Default)]
pub(crate) struct Names<'a> {
    /// The first spelling and place of each name, by its key.
    met: BTreeMap<String, (Arc<str>, &'a str)>,
    /// The keys of the letters that stand alone somewhere, and of the names that the user gave.
    known: BTreeSet<String>,
    /// Are letters side by side always a product, as in LaTeX?
    pub(crate) splits_words: bool,
    pub(crate) notes: Vec<String>,
}

impl<'a> Names<'a> {
    /// Learns which letters stand alone.
    pub(crate) fn survey(&mut self, tokens: &[Token]) {
        for token in tokens.iter().filter(|token| token.kind == Kind::Word) {
            if pieces(token.text).len() == 1 {
                self.declare(token.text);
            }
        }
    }

    pub(crate) fn declare(&mut self, name: &str) {
        self.known.insert(key(name));
    }

    pub(crate) fn is_known(&self, name: &str) -> bool {
        self.known.contains(&key(name))
    }

    pub(crate) fn place(&self, name: &str) -> Option<&'a str> {
        Some(self.met.get(&key(name))?.1)
    }

    /// The names that a word runs together. There are none if it looks like an unknown function.
    pub(super) fn read(
        &mut self,
        word: &'a str,
        is_called: bool,
    ) -> Result<Vec<Expression>, String> {
        let lower = word.trim_start_matches('\\').to_lowercase();
        if is_among(&lower, NOT_FINITE) || is_among(&lower, NO_NAMES) {
            return Err(not_a_number(word));
        }
        if let Some(command) = word
            .strip_prefix('\\')
            .filter(|command| !command.starts_with('['))
        {
            let letter = command.split('_').next().unwrap_or(command);
            if !is_among(letter, GREEK) {
                return Err(format!("the command \\{letter} is not supported"));
            }
        }
        let letters = pieces(word);
        let is_greek = greek_start(word.trim_start_matches(['\\', '['])).is_some();
        let is_whole = letters.len() < 2 || is_greek || self.is_known(word);
        let all_stand_alone = || letters.iter().all(|letter| self.is_known(letter));
        if is_whole || !self.splits_words && !all_stand_alone() {
            let is_function = is_called
                && !is_whole
                && letters.len() > 2
                && word.chars().skip(1).all(char::is_lowercase);
            return Ok(if is_function {
                Vec::new()
            } else {
                vec![self.name(word, word)]
            });
        }
        if is_called && letters.len() > 2 && !all_stand_alone() {
            return Ok(Vec::new());
        }
        if !self.splits_words && self.notes.is_empty() {
            self.notes.push(format!(
                "{} was read as {}.",
                quoted(word),
                letters.join(" times ")
            ));
        }
        Ok(letters
            .iter()
            .map(|letter| self.name(letter, word))
            .collect())
    }

    fn name(&mut self, word: &str, place: &'a str) -> Expression {
        let (name, _) = self
            .met
            .entry(key(word))
            .or_insert_with(|| (identifier(word).into(), place));
        Expression::Name(name.clone())
    }
}
