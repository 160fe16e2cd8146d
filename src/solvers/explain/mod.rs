//! The shortest proof that a person can follow, as text or LaTeX.

mod arithmetic;
mod cases;
mod document;
mod identity;
mod notation;
mod squares;

use serde::{Deserialize, Serialize};

pub use cases::ProofStep;
use cases::{Subject, read_back};
pub use document::Passage;
use document::{Block, Document};
use identity::Strictness;

use crate::base::exact::triangle;
use crate::engine::decide;
use crate::{
    CertificateError, CheckReport, Claim, Cone, Error, FactorOptions, Limit, Matrix, Monitor,
    Verdict, factor,
};

/// How a proof is written down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Markup {
    /// Plain text, with formulas in Unicode.
    #[default]
    Text,
    /// A whole LaTeX document.
    Latex,
}

/// The options of [`explain`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// How the proof is written down.
    pub to: Markup,
    /// The cone in question. The default is the copositive one.
    pub cone: Cone,
    /// Give the cases of the engine's proof even where an identity is shorter.
    pub cases: bool,
    /// The most steps of those cases that are written out. The deepest are folded first. The default is 200.
    pub steps: usize,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self {
            to: Markup::Text,
            cone: Cone::Copositive,
            cases: false,
            steps: 200,
        }
    }
}

/// What a proof rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Argument {
    /// A vector with a negative value.
    Witness,
    /// No entry is negative.
    Nonnegative,
    /// The form is a sum of squares plus nonnegative terms.
    Squares,
    /// The form times Σxᵢ, or times a weighted such sum, is a sum of squares times variables, plus nonnegative terms.
    Identity,
    /// The cases of the engine's search.
    Cases,
    /// Nonnegative factors, perhaps with a theorem for the rest.
    Factorization,
}

/// The result of [`explain`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ExplainReport {
    /// Does the matrix lie in the cone? This is open if there is no proof.
    pub inside: Option<bool>,
    /// What the proof rests on. For a cut, that is the reason why the cut is copositive.
    pub argument: Option<Argument>,
    /// The proof.
    pub text: String,
    /// The same in pieces, for a page to typeset.
    pub passages: Vec<Passage>,
    /// The steps of the cases that are written out. They stand for the passage `steps`.
    pub steps: Vec<ProofStep>,
    /// Why there is no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
}

/// Proves that a matrix lies in a cone, or that it does not, in a way that a person can follow.
///
/// ```
/// use orthant::{ExplainOptions, Monitor, explain, read_matrix};
///
/// let matrix = read_matrix("[1 -1 2; -1 1 0; 2 0 0]")?.matrix;
/// let report = explain(&matrix, &ExplainOptions::default(), &mut Monitor::default())?;
/// assert!(report.text.contains("xᵀAx = (x₁ − x₂)² + 4x₁x₃"));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// For the completely positive cone, if [`factor`] does not take the matrix.
pub fn explain(
    matrix: &Matrix,
    options: &ExplainOptions,
    monitor: &mut Monitor<'_>,
) -> Result<ExplainReport, Error> {
    let mut author = Author {
        options,
        document: Document::default(),
        steps: Vec::new(),
    };
    let outcome = match options.cone {
        Cone::Copositive => author.copositivity(matrix, monitor),
        Cone::CompletelyPositive => {
            let report = factor(matrix, &FactorOptions::default(), monitor)?;
            match read_back(|out| report.write_certificate(matrix, out, monitor)) {
                Ok(Claimed { claim }) => author.complete_positivity(matrix, &claim, monitor),
                Err(error) => Err(report.limit.map_or(error, CertificateError::Stopped)),
            }
        }
    };
    let Author {
        mut document,
        steps,
        ..
    } = author;
    let limit = outcome.as_ref().err().map(|error| match error {
        CertificateError::Stopped(limit) => *limit,
        CertificateError::Io(_) => Limit::Memory,
        CertificateError::Unavailable => Limit::Steps,
    });
    if limit.is_some() {
        document = Document::default();
        document.say("No proof was found that could be written out.");
    }
    let (inside, argument) = outcome.ok().unzip();
    let text = if options.to == Markup::Latex {
        document.latex()
    } else {
        document.text()
    };
    Ok(ExplainReport {
        inside,
        argument,
        text,
        passages: document.passages(),
        steps,
        limit,
    })
}

#[derive(Deserialize)]
struct Claimed {
    claim: Claim,
}

struct Author<'a> {
    options: &'a ExplainOptions,
    document: Document,
    steps: Vec<ProofStep>,
}

/// Whether the matrix lies in the cone, and why.
type Finding = Result<(bool, Argument), CertificateError>;

impl Author<'_> {
    fn state(&mut self, matrix: &Matrix, property: &str) {
        match Block::matrix('A', matrix) {
            Some(block) => {
                self.document
                    .say(format!("Claim. This matrix is {property}."));
                self.document.show(block);
            }
            None => self.document.say(format!(
                "Claim. The given matrix $A$, of order {}, is {property}.",
                matrix.order()
            )),
        }
    }

    fn copositivity(&mut self, matrix: &Matrix, monitor: &mut Monitor) -> Finding {
        let report = CheckReport::from(decide(matrix, monitor));
        let (property, zero) = match &report.verdict {
            Verdict::Undecided { limit, .. } => return Err((*limit).into()),
            Verdict::NotCopositive { witness, .. } => {
                self.state(matrix, "not copositive");
                arithmetic::evaluate('A', matrix, witness, &mut self.document);
                self.document.say("That is negative, although $x ≥ 0$.");
                return Ok((false, Argument::Witness));
            }
            Verdict::CopositiveBoundary { witness } => {
                ("copositive, but not strictly", Some(witness))
            }
            _ => ("copositive", None),
        };
        let subject = Subject {
            name: 'A',
            matrix,
            strict: report.verdict == Verdict::StrictlyCopositive,
        };
        let (argument, is_strict) = self.prove(subject, &report, monitor)?;
        if let Some(zero) = zero {
            self.document.say(format!(
                "It is not strictly copositive, since the form is $0$ at $x = {}$.",
                notation::vector(zero)
            ));
        }
        // The claim comes first, and says only what the proof has shown.
        let proof = std::mem::take(&mut self.document);
        self.state(
            matrix,
            if is_strict {
                "strictly copositive"
            } else {
                property
            },
        );
        self.document.0.extend(proof.0);
        Ok((true, argument))
    }

    fn complete_positivity(
        &mut self,
        matrix: &Matrix,
        claim: &Claim,
        monitor: &mut Monitor,
    ) -> Finding {
        match claim {
            Claim::CompletelyPositive {
                weights,
                factors,
                theorems,
            } => {
                self.state(matrix, "completely positive");
                arithmetic::factorize(
                    matrix,
                    (weights, factors),
                    theorems,
                    &mut self.document,
                    monitor,
                )?;
                Ok((true, Argument::Factorization))
            }
            Claim::NotCompletelyPositive { cut } => {
                self.state(matrix, "not completely positive");
                arithmetic::separate(matrix, cut, &mut self.document);
                let report = CheckReport::from(decide(cut, monitor));
                monitor.poll()?;
                let subject = Subject {
                    name: 'K',
                    matrix: cut,
                    strict: report.verdict == Verdict::StrictlyCopositive,
                };
                Ok((false, self.prove(subject, &report, monitor)?.0))
            }
            _ => Err(CertificateError::Unavailable),
        }
    }

    /// Proves a copositive matrix so. Returns how, and whether the proof also shows that it is strictly copositive.
    fn prove(
        &mut self,
        subject: Subject,
        report: &CheckReport,
        monitor: &mut Monitor,
    ) -> Result<(Argument, bool), CertificateError> {
        let Subject {
            name,
            matrix,
            strict,
        } = subject;
        if !self.options.cases {
            if triangle(matrix.order()).all(|(i, j)| matrix.sign(i, j).is_ge()) {
                let more = if strict {
                    " The diagonal is positive, so some term is positive unless $x = 0$."
                } else {
                    ""
                };
                self.document.say(format!("No entry of ${name}$ is negative, so for $x ≥ 0$ no term of $xᵀ{name}x$ is.{more}"));
                return Ok((Argument::Nonnegative, strict));
            }
            if let Some(identity) = squares::find(matrix, strict, monitor)? {
                self.document.say("Expanding both sides shows that");
                self.document.show(identity.equation(name));
                let (argument, sum) = match identity.level.factor() {
                    None => (Argument::Squares, String::new()),
                    Some(sum) => (
                        Argument::Identity,
                        format!(", and ${sum} > 0$ unless $x = 0$"),
                    ),
                };
                let strictness = identity.strictness();
                let conclusion = match strictness {
                    Some(Strictness::OwnTerms) => format!(
                        "Each variable also has a term of its own, so $xᵀ{name}x > 0$ unless $x = 0$."
                    ),
                    Some(Strictness::IndependentSquares) => format!(
                        "The squares vanish together only at $x = 0$, so $xᵀ{name}x > 0$ elsewhere."
                    ),
                    None => format!("So $xᵀ{name}x ≥ 0$."),
                };
                self.document.say(format!(
                    "For $x ≥ 0$ no term on the right is negative{sum}. {conclusion}"
                ));
                return Ok((argument, strictness.is_some()));
            }
        }
        self.steps = cases::tell(
            subject,
            report,
            self.options.steps,
            &mut self.document,
            monitor,
        )?;
        self.document.say(format!(
            "No case is left, so ${name}$ is {}copositive.",
            if strict { "strictly " } else { "" }
        ));
        Ok((Argument::Cases, strict))
    }
}
