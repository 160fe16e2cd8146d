//! The engine's proof in words, case by case. It is read back from a certificate, so the checker has run every step.

use std::io::{self, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::document::{Block, Document, Passage};
use super::notation::{indexed, number};
use crate::base::exact::triangle;
use crate::certificate::{Index, Step, View, walk};
use crate::{CertificateError, CheckReport, Matrix, Monitor, Rational};

/// The most candidates whose numbers are looked at, and the most whose matrix is shown.
const MOST_DRAWN: usize = 40;
const MOST_SHOWN: usize = 8;
/// A longer list of indices or pairs is only counted.
const MOST_LISTED: usize = 30;
/// A longer certificate is not put into words.
const MOST_BYTES: usize = 50_000_000;

/// One step of the engine's proof, for a replay. Its indices count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ProofStep {
    /// The number of cases that lie around it.
    pub depth: usize,
    /// The indices that the support is assumed to hold.
    pub chosen: Vec<usize>,
    /// The indices that it may hold besides.
    pub candidates: Vec<usize>,
    /// Those that the step names.
    pub named: Vec<usize>,
    /// The pairs of candidates with a negative entry that may lie in it together, up to 40 candidates.
    pub negative: Vec<Vec<usize>>,
    /// The pairs of candidates that cannot, up to 40 candidates.
    pub excluded: Vec<Vec<usize>>,
    /// The step in words, and its matrix if that is small.
    pub passages: Vec<Passage>,
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() > MOST_BYTES {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Some fields of the certificate that `write` gives.
pub(super) fn read_back<T: DeserializeOwned>(
    write: impl FnOnce(&mut dyn Write) -> Result<(), CertificateError>,
) -> Result<T, CertificateError> {
    let mut bytes = Bounded(Vec::new());
    write(&mut bytes)?;
    serde_json::from_slice(&bytes.0).map_err(|_| CertificateError::Unavailable)
}

/// The matrix to be proved, with its letter.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) name: char,
    pub(super) matrix: &'a Matrix,
    pub(super) strict: bool,
}

/// Adds the cases of the proof behind `report` to the document, in at most `most` steps, and returns them.
pub(super) fn tell(
    subject: Subject,
    report: &CheckReport,
    most: usize,
    document: &mut Document,
    monitor: &mut Monitor,
) -> Result<Vec<ProofStep>, CertificateError> {
    #[derive(Deserialize)]
    struct Steps {
        proof: Vec<Step>,
    }
    let Subject { matrix, strict, .. } = subject;
    let Steps { proof } = read_back(|out| report.write_certificate(matrix, out, monitor))?;
    let mut depths = Vec::new();
    walk(
        matrix,
        strict,
        &proof,
        &mut |_, depth, _, _| {
            depths.push(depth);
            Ok(())
        },
        monitor,
    )?;
    let deepest = deepest_within(&depths, most);
    let mut views = Vec::new();
    walk(
        matrix,
        strict,
        &proof,
        &mut |number, depth, goal, monitor| {
            if depth <= deepest && views.len() < most {
                views.push((number, goal.view(MOST_DRAWN, monitor)?));
            }
            Ok(())
        },
        monitor,
    )?;

    introduce(subject, document);
    let mut told = Vec::new();
    for (place, (number, view)) in views.iter().enumerate() {
        let (depth, step) = (depths[*number], &proof[*number]);
        let next = views.get(place + 1).map_or(proof.len(), |(next, _)| *next);
        let before = place.checked_sub(1).map(|place| views[place].0);
        let is_fresh =
            before.is_none_or(|before| depths[before] != depth || changes_the_case(&proof[before]));
        let mut words = if is_fresh {
            setting(view) + " "
        } else {
            String::new()
        } + &sentence(step, view, strict);
        if next > number + 1 {
            words += &format!(
                " [Left to the certificate: {}.]",
                counted(next - number - 1, "step")
            );
        }
        let schur = view
            .numbers
            .as_ref()
            .filter(|_| view.candidates.len() <= MOST_SHOWN);
        let blocks: Vec<Block> = [Block::Words(words)]
            .into_iter()
            .chain(schur.and_then(|(schur, _)| Block::matrix('S', schur)))
            .collect();
        told.push(proof_step(step, depth, view, &blocks));
        // The first matrix is the one that the reader has just seen.
        let is_shown = is_fresh && schur.is_some_and(|(schur, _)| schur != matrix);
        document.0.extend(
            blocks
                .into_iter()
                .take(1 + usize::from(is_shown))
                .map(|block| (Some(depth), block)),
        );
    }
    Ok(told)
}

/// The greatest depth down to which there are at most `most` steps, or 0.
fn deepest_within(depths: &[usize], most: usize) -> usize {
    let mut sorted = depths.to_vec();
    sorted.sort_unstable();
    sorted.get(most).map_or(usize::MAX, |first_left_out| {
        first_left_out.saturating_sub(1)
    })
}

fn introduce(Subject { name, strict, .. }: Subject, document: &mut Document) {
    let bad = if strict {
        format!("a nonzero $x ≥ 0$ has $xᵀ{name}x ≤ 0$")
    } else {
        format!("some $x ≥ 0$ has $xᵀ{name}x < 0$")
    };
    document.say(format!(
        "Suppose that {bad}, and take one whose support is minimal. The cases below rule out every support. In each case \
         some indices are chosen to lie in the support, and its others come from the candidates. The matrix $S$ is the \
         Schur complement of the chosen block on the candidates: the form that is left when the chosen variables take \
         their best values."
    ));
    document.say(
        "A minimal support has three properties. Its candidates are connected by negative entries of $S$. The best values \
         of its chosen variables are positive. And it holds no excluded pair: one with $Sᵢⱼ² ≥ SᵢᵢSⱼⱼ$. If $Sᵢⱼ < 0$, \
         that needs a check of the vector $z$ with $zᵢ = −Sᵢⱼ$ and $zⱼ = Sᵢᵢ$: it makes a chosen variable negative, or it is \
         a zero with $Sz ≥ 0$ on the candidates that may join it. Each excluded pair below has passed this check. The page \
         Certificates of Orthant's manual proves these properties and the rules below.",
    );
}

fn changes_the_case(step: &Step) -> bool {
    matches!(
        step,
        Step::Search | Step::Branch(_) | Step::Split(_) | Step::Free(_) | Step::Squares { .. }
    )
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn set(indices: &[Index]) -> String {
    let mut indices = indices.to_vec();
    indices.sort_unstable();
    match indices.len() {
        ..=MOST_LISTED => format!(
            "${{{}}}$",
            indices
                .iter()
                .map(Index::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        ),
        count => format!("a set of {count} indices"),
    }
}

fn sets(lists: &[Vec<Index>]) -> String {
    match lists.len() {
        ..=MOST_LISTED => lists
            .iter()
            .map(|list| set(list))
            .collect::<Vec<_>>()
            .join(", "),
        count => format!("{count} in all"),
    }
}

/// Where the proof stands.
fn setting(view: &View) -> String {
    let chosen = if view.chosen.is_empty() {
        String::new()
    } else {
        format!("Chosen: {}. ", set(&view.chosen))
    };
    let excluded = view.numbers.iter().flat_map(|(_, pairs)| pairs);
    let pairs: Vec<Vec<Index>> = excluded
        .map(|&(a, b)| vec![view.candidates[b], view.candidates[a]])
        .collect();
    let excluded = if pairs.is_empty() {
        String::new()
    } else {
        format!(" Excluded pairs: {}.", sets(&pairs))
    };
    format!("{chosen}Candidates: {}.{excluded}", set(&view.candidates))
}

fn sentence(step: &Step, view: &View, strict: bool) -> String {
    let sign = if strict { "positive" } else { "nonnegative" };
    match step {
        Step::Drop(indices) => format!(
            "Drop {}: the diagonal is {sign} there, and no negative entry leads to a candidate that may join.",
            set(indices)
        ),
        Step::Split(indices) => format!(
            "No negative entry joins {} to the other candidates, so that part is a case of its own.",
            set(indices)
        ),
        Step::Search => "Exclude each pair on which $S$ is not positive definite.".into(),
        Step::Branch(index) => format!(
            "Choose ${index}$, which is one case. After that case, ${index}$ is no longer a candidate."
        ),
        Step::Row(index) => format!(
            "On {}, the best value of ${}$ is never positive. That closes the case.",
            set(&view.candidates),
            indexed('x', index.0)
        ),
        Step::Colouring(classes) => format!(
            "The support meets each of the classes {} at most once. With the diagonal scaled to $1$, each entry that it can hold is {} ${}$. So $S$ is {sign} on it, which closes the case.",
            sets(classes),
            if strict { "above" } else { "at least" },
            number(&Rational::ratio(-1, classes.len().max(2) - 1)),
        ),
        Step::Eliminate(classes) => format!(
            "Complete squares in the classes {}, in this order. The support meets each at most once, and positive entries may be dropped. Every pivot stays positive, which closes the case.",
            sets(classes)
        ),
        Step::Definite(indices) => format!(
            "On {}, $S$ is positive definite. That closes the case.",
            set(indices)
        ),
        Step::Below(_) => format!(
            "On {}, the entries of $S$ that count are at least those of a positive definite matrix, which the certificate lists. That closes the case.",
            set(&view.candidates)
        ),
        Step::Free(indices) => format!(
            "Complete squares in the variables {}. It is enough that the rest, the new $S$, is {sign} on the candidates.",
            set(indices)
        ),
        Step::Squares { rows, .. } => format!(
            "Subtract {}, which the certificate lists. It is enough that the rest, the new $S$, is {sign} on the candidates.",
            counted(rows.len(), "square")
        ),
        Step::Merge { index, into, ratio } => format!(
            "Row ${index}$ is at least ${}$ times row ${into}$. Moving weight from ${index}$ to ${into}$ never raises the form, so ${index}$ is not needed.",
            number(ratio)
        ),
        Step::Core(indices) => format!(
            "Only {} can hold the support: the rows whose negative entries outweigh the diagonal, and their partners.",
            set(indices)
        ),
        Step::Semidefinite(_) | Step::Convex(_) => format!(
            "On {}, $S$ is positive {}definite. That closes the case.",
            set(&view.candidates),
            if strict { "" } else { "semi" }
        ),
    }
}

fn proof_step(step: &Step, depth: usize, view: &View, blocks: &[Block]) -> ProofStep {
    let numbered = |indices: &[Index]| {
        indices
            .iter()
            .map(|&index| index.into())
            .collect::<Vec<usize>>()
    };
    let pair = |&(a, b): &(usize, usize)| numbered(&[view.candidates[b], view.candidates[a]]);
    let (negative, excluded) =
        view.numbers
            .as_ref()
            .map_or_else(Default::default, |(schur, excluded)| {
                let is_negative = |&(a, b): &(usize, usize)| {
                    schur.sign(a, b).is_lt() && excluded.binary_search(&(a, b)).is_err()
                };
                (
                    triangle(schur.order())
                        .filter(is_negative)
                        .map(|place| pair(&place))
                        .collect(),
                    excluded.iter().map(pair).collect(),
                )
            });
    let named = match step {
        Step::Drop(indices) | Step::Split(indices) | Step::Core(indices) | Step::Free(indices) => {
            numbered(indices)
        }
        Step::Branch(index) | Step::Row(index) | Step::Merge { index, .. } => numbered(&[*index]),
        Step::Search | Step::Squares { .. } => Vec::new(),
        _ => numbered(&view.candidates),
    };
    let (chosen, candidates) = (numbered(&view.chosen), numbered(&view.candidates));
    ProofStep {
        depth,
        chosen,
        candidates,
        named,
        negative,
        excluded,
        passages: blocks.iter().map(Block::passage).collect(),
    }
}
