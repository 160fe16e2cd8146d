//! Reads a certificate and runs its steps on a stack of goals.

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::claims::{self, Claim, Vocabulary};
use super::failure::{Failure, require};
use super::format::{FORMAT, Version};
use super::goal::Goal;
use super::size;
use super::step::Step;
use crate::base::exact::integers::check_bytes;
use crate::{Limit, Matrix, Monitor, Progress};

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

#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct Header {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
struct Body<'a> {
    #[serde(borrow)]
    claim: &'a RawValue,
    matrix: Matrix,
    #[serde(borrow)]
    proof: &'a RawValue,
}

/// Checks a certificate in exact arithmetic. With `expected`, it must also be about that matrix.
///
/// It does not fail: a file that is no certificate is [`Verification::Rejected`], like a false proof.
pub fn verify(
    certificate: &[u8],
    expected: Option<&Matrix>,
    monitor: &mut Monitor<'_>,
) -> Verification {
    conclude(check(
        certificate,
        expected,
        &claims::EVERY_VERSION,
        monitor,
    ))
}

/// Like [`verify`], without the code for the claims of later versions.
#[cfg(feature = "wasm")]
pub(crate) fn verify_version_1(
    certificate: &[u8],
    expected: Option<&Matrix>,
    monitor: &mut Monitor<'_>,
) -> Verification {
    conclude(check(certificate, expected, &claims::VERSION_1, monitor))
}

fn conclude(outcome: Result<Verification, Failure>) -> Verification {
    match outcome {
        Ok(accepted) => accepted,
        Err(Failure::Invalid(reason)) => Verification::Rejected { reason },
        Err(Failure::Stopped(limit)) => Verification::Stopped { limit },
    }
}

fn check(
    certificate: &[u8],
    expected: Option<&Matrix>,
    vocabulary: &Vocabulary,
    monitor: &mut Monitor<'_>,
) -> Result<Verification, Failure> {
    let malformed = |error: serde_json::Error| {
        let fault = if error.is_eof() {
            "is cut off"
        } else {
            "is not a well-formed certificate"
        };
        Failure::Invalid(format!("the file {fault}: {error}"))
    };
    size::check_depth(certificate)?;
    let Header { format, version } = serde_json::from_slice(certificate).map_err(malformed)?;
    require!(format == FORMAT, "the format is not \"{FORMAT}\"");
    let newest = vocabulary.newest;
    let Some(version) = Version::numbered(version).filter(|&version| version <= newest) else {
        return Err(Failure::Invalid(format!(
            "the format version is {version}, and this checker reads up to version {}",
            newest.number()
        )));
    };
    let Body {
        claim,
        matrix,
        proof,
    } = serde_json::from_slice(certificate).map_err(malformed)?;
    size::check_items(claim)?;
    let claim = (vocabulary.read)(claim.get())
        .map_err(|error| Failure::Invalid(format!("the claim cannot be read: {error}")))?;
    require!(
        claim.version() <= version,
        "the claim needs format version {}",
        claim.version().number()
    );
    require!(
        expected.is_none_or(|expected| *expected == matrix),
        "the certificate is about another matrix"
    );

    let mut subjects = (vocabulary.check)(&claim, &matrix, monitor)?;
    subjects.retain(|subject| subject.matrix.order() > 0);
    let goals = subjects
        .into_iter()
        .rev()
        .map(|subject| Goal::new(&subject.matrix, subject.strict, monitor))
        .collect::<Result<_, _>>()?;
    let mut checker = Checker {
        goals,
        version,
        steps: 0,
        failure: None,
        monitor,
    };
    if let Err(error) = proof.deserialize_seq(&mut checker) {
        return Err(checker
            .failure
            .unwrap_or_else(|| Failure::Invalid(format!("the proof cannot be read: {error}"))));
    }
    require!(
        checker.goals.is_empty(),
        "the proof ends with {} goal(s) still open",
        checker.goals.len()
    );
    Ok(Verification::Accepted {
        claim,
        order: matrix.order(),
        steps: checker.steps,
    })
}

struct Checker<'a, 'b> {
    goals: Vec<Goal>,
    version: Version,
    steps: u64,
    failure: Option<Failure>,
    monitor: &'a mut Monitor<'b>,
}

impl Checker<'_, '_> {
    fn apply(&mut self, step: &RawValue) -> Result<(), Failure> {
        self.monitor
            .report(&Progress::new("checking the proof", self.steps))?;
        check_bytes(self.goals.iter().map(|goal| goal.bytes).sum())?;
        size::check_items(step)?;
        let step: Step = serde_json::from_str(step.get())
            .map_err(|error| Failure::Invalid(format!("it cannot be read: {error} of the step")))?;
        require!(
            step.version() <= self.version,
            "it needs format version {}",
            step.version().number()
        );
        let monitor = &mut *self.monitor;
        let Some(goal) = self.goals.last_mut() else {
            return Err(Failure::Invalid("no goal is open".into()));
        };
        let (strict, mut opened) = (goal.strict, None);
        match step {
            Step::Drop(indices) => goal.drop_nonnegative(&indices, strict)?,
            Step::Split(indices) => opened = Some(goal.split(&indices)?),
            Step::Core(indices) => goal.keep_core(&indices, monitor)?,
            Step::Merge { index, into, ratio } => goal.merge(index, into, &ratio)?,
            Step::Free(indices) => goal.free(&indices, monitor)?,
            Step::Squares { weight, rows } => goal.subtract_squares(&weight, &rows, monitor)?,
            Step::Search => goal.search(strict, monitor)?,
            Step::Branch(index) => opened = Some(goal.branch(index, strict, monitor)?),
            Step::Below(rows) => goal.close_by_matrix_below(&rows, monitor)?,
            Step::Row(index) => goal.close_by_row(index)?,
            Step::Colouring(classes) => goal.close_by_colouring(&classes, strict)?,
            Step::Eliminate(classes) => goal.close_by_cholesky(&classes, true, monitor)?,
            Step::Definite(order) => {
                let singletons: Vec<_> = order.into_iter().map(|index| vec![index]).collect();
                goal.close_by_cholesky(&singletons, false, monitor)?;
            }
        }
        // No goal on the stack is finished, so it is never higher than the order.
        self.goals.pop_if(|goal| goal.candidates.is_empty());
        self.goals
            .extend(opened.filter(|goal| !goal.candidates.is_empty()));
        Ok(())
    }
}

/// Runs each step as it is read, so that the steps are never all in memory.
impl<'de> Visitor<'de> for &mut Checker<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a list of steps")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut steps: A) -> Result<(), A::Error> {
        while let Some(step) = steps.next_element()? {
            self.steps += 1;
            if let Err(failure) = self.apply(step) {
                self.failure = Some(match failure {
                    Failure::Invalid(reason) => {
                        Failure::Invalid(format!("step {}: {reason}", self.steps))
                    }
                    stopped => stopped,
                });
                return Err(de::Error::custom("the step failed"));
            }
        }
        Ok(())
    }
}
