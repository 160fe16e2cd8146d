//! Reads a certificate, checks its claim, and hands the rest to the steps of its proof.

use std::io::{self, Read};

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::claims::{self, Claim, Vocabulary};
use super::failure::{Failure, require};
use super::format::{FORMAT, Version};
use super::numbers::{Frame, Memory};
use super::proof;
use super::rules::Goal;
use super::scanner::{Scanner, check_items};
use super::stack::Stack;
use crate::{Limit, Matrix, Monitor};

/// The checker's answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "status", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verification {
    /// The claim is proved.
    #[non_exhaustive]
    Accepted {
        /// What is proved.
        claim: Claim,
        /// The order of the certificate's matrix.
        order: usize,
        /// The number of steps in the proof.
        steps: u64,
    },
    /// The certificate proves nothing. Its claim may still be true.
    Rejected {
        /// The first fault.
        reason: String,
    },
    /// The checker did not finish.
    Stopped {
        /// Why it stopped.
        limit: Limit,
    },
}

/// Checks a certificate in exact arithmetic. With `expected`, it must also be about that matrix.
///
/// It does not fail: a file that is no certificate is [`Verification::Rejected`], like a false proof.
pub fn verify(
    mut certificate: &[u8],
    expected: Option<&Matrix>,
    monitor: &mut Monitor<'_>,
) -> Verification {
    check(
        &mut Scanner::new(&mut certificate),
        expected,
        &claims::EVERY_VERSION,
        monitor,
    )
}

/// Like [`verify`], for a certificate of any length. Only a few of its steps are in memory at a time, provided that
/// the proof is its last field, as Orthant writes it.
///
/// # Errors
///
/// If `certificate` cannot be read.
pub fn verify_stream(
    certificate: &mut dyn Read,
    expected: Option<&Matrix>,
    monitor: &mut Monitor<'_>,
) -> io::Result<Verification> {
    let mut scanner = Scanner::new(certificate);
    let verification = check(&mut scanner, expected, &claims::EVERY_VERSION, monitor);
    scanner.error.map_or(Ok(verification), Err)
}

/// Like [`verify`], without the code for the claims of later versions.
#[cfg(feature = "wasm")]
pub(crate) fn verify_version_1(
    mut certificate: &[u8],
    expected: Option<&Matrix>,
    monitor: &mut Monitor<'_>,
) -> Verification {
    check(
        &mut Scanner::new(&mut certificate),
        expected,
        &claims::VERSION_1,
        monitor,
    )
}

fn check(
    scanner: &mut Scanner,
    expected: Option<&Matrix>,
    vocabulary: &Vocabulary,
    monitor: &mut Monitor,
) -> Verification {
    let mut checker = Checker {
        fields: Default::default(),
        expected,
        vocabulary,
    };
    match checker.read(scanner, monitor) {
        Ok(accepted) => accepted,
        Err(Failure::Invalid(reason)) => Verification::Rejected { reason },
        Err(Failure::Stopped(limit)) => Verification::Stopped { limit },
    }
}

pub(super) const ANOTHER_MATRIX: &str = "the certificate is about another matrix";
const FIELDS: [&str; 5] = ["format", "version", "claim", "matrix", "proof"];

struct Checker<'a> {
    /// The text of each of the [`FIELDS`] that has been met. It is emptied once it is used.
    fields: [Option<Vec<u8>>; 5],
    expected: Option<&'a Matrix>,
    vocabulary: &'a Vocabulary,
}

impl Checker<'_> {
    /// Checks the proof as it streams past if the other fields came first, and otherwise at the end.
    fn read(
        &mut self,
        scanner: &mut Scanner,
        monitor: &mut Monitor,
    ) -> Result<Verification, Failure> {
        scanner.expect(b'{', "a JSON object")?;
        let (mut accepted, mut is_first) = (None, true);
        while scanner.has_item(std::mem::take(&mut is_first), b'}')? {
            let mut text = Vec::new();
            scanner.value(&mut text)?;
            let name: String = parse("name of a field", &std::mem::take(&mut text))?;
            scanner.expect(b':', "a colon")?;
            let place = FIELDS.iter().position(|field| *field == name);
            require!(
                place.is_none_or(|place| self.fields[place].is_none()),
                "the field `{name}` comes twice"
            );
            if name == "proof" && self.fields.iter().flatten().count() == FIELDS.len() - 1 {
                accepted = Some(self.check_claim(scanner, monitor)?);
            } else {
                scanner.value(&mut text)?;
            }
            match place {
                Some(place) => self.fields[place] = Some(text),
                None => drop(parse::<IgnoredAny>("value of a field", &text)?),
            }
        }
        if scanner.peek().is_some() {
            return Err(scanner.malformed("there is more after its end"));
        }
        if let Some(accepted) = accepted {
            return Ok(accepted);
        }
        let proof = self.fields[FIELDS.len() - 1].take().unwrap_or_default();
        let mut proof = proof.as_slice();
        let mut scanner = Scanner::new(&mut proof);
        let accepted = self.check_claim(&mut scanner, monitor)?;
        require!(
            scanner.peek().is_none(),
            "there is more after the list of steps"
        );
        Ok(accepted)
    }

    fn take(&mut self, name: &str) -> Result<Vec<u8>, Failure> {
        let place = FIELDS.iter().position(|field| *field == name);
        let text = place.and_then(|place| self.fields[place].as_mut().map(std::mem::take));
        text.ok_or_else(|| Failure::Invalid(format!("the field `{name}` is missing")))
    }

    fn version(&mut self) -> Result<Version, Failure> {
        require!(
            parse::<String>("format", &self.take("format")?)? == FORMAT,
            "the format is not \"{FORMAT}\""
        );
        let (number, newest) = (
            parse("version", &self.take("version")?)?,
            self.vocabulary.newest,
        );
        Version::numbered(number)
            .filter(|&version| version <= newest)
            .ok_or_else(|| {
                let newest = newest.number();
                Failure::Invalid(format!(
                    "the format version is {number}, and this checker reads up to version {newest}"
                ))
            })
    }

    /// Checks the claim's own evidence, and then the `steps`.
    fn check_claim(
        &mut self,
        steps: &mut Scanner,
        monitor: &mut Monitor,
    ) -> Result<Verification, Failure> {
        let (version, claim) = (self.version()?, self.take("claim")?);
        check_items(&claim)?;
        let claim =
            (self.vocabulary.read)(&{ claim }).map_err(|error| unreadable("claim", &error))?;
        require!(
            claim.version() <= version,
            "the claim needs format version {}",
            claim.version().number()
        );
        let matrix: Matrix = parse("matrix", &self.take("matrix")?)?;
        require!(
            self.expected.is_none_or(
                |expected| *expected == matrix && !matches!(claim, Claim::RealEntries(_))
            ),
            "{ANOTHER_MATRIX}"
        );
        require!(
            steps.peek().is_some(),
            "the file is cut off, or lacks the field `proof`"
        );

        let (first, order) = (proof::first_step(steps)?, matrix.order());
        if let (Some(by_cases), Some(first), Version::Two) =
            (self.vocabulary.by_cases, &first, version)
            && let Some(steps) = by_cases(&claim, &matrix, first, steps, monitor)?
        {
            return Ok(Verification::Accepted {
                claim,
                order,
                steps,
            });
        }

        let (memory, mut goals) = (Memory::default(), Vec::new());
        for subject in (self.vocabulary.check)(&claim, &matrix, monitor)?
            .into_iter()
            .rev()
        {
            let order = subject.matrix.order();
            goals.push(Goal::new(
                Frame::new(subject.matrix, &memory)?,
                order,
                subject.strict,
            ));
        }
        goals.retain(|goal| !goal.is_closed());
        let steps = proof::check(first, steps, Stack { goals, version }, monitor)?;
        Ok(Verification::Accepted {
            claim,
            order,
            steps,
        })
    }
}

fn parse<T: DeserializeOwned>(what: &str, json: &[u8]) -> Result<T, Failure> {
    serde_json::from_slice(json).map_err(|error| unreadable(what, &error))
}

fn unreadable(what: &str, error: &serde_json::Error) -> Failure {
    Failure::Invalid(format!("the {what} cannot be read: {error} of it"))
}
