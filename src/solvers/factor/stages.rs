//! The stages of `factor`, block by block, and the report that their findings add up to.

use super::block::{Block, pattern};
use super::embedding::Embedding;
use super::refusal::Refusal;
use super::search::{BlockSearch, Tried};
use super::{
    CpRank, FactorMethod, FactorOptions, FactorReason, FactorReport, FactorVerdict, Factorization,
    MAX_ENTRIES, bisection, structure,
};
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::cones::hierarchy::negative_entry;
use crate::{Claim, Limit, Matrix, Rational, Theorem};

/// The largest residual that counts as a numerical factorization.
const ACCEPTED: f64 = 1e-9;
/// Above this order, a block that a theorem settles gets factors only if a size is asked for.
const MAX_SEARCHED_ORDER: usize = 50;

pub(super) fn run(
    matrix: &Matrix,
    options: &FactorOptions,
    context: &mut SearchContext,
) -> FactorReport {
    let mut blocks = Vec::new();
    let ending = match split(matrix, &mut blocks, context) {
        Ok(None) if options.method == FactorMethod::Partition => {
            return by_bisection(matrix, &blocks, context);
        }
        Ok(None) => solve(matrix, &mut blocks, options, context),
        Err(limit) => return undecided(limit, None),
        refused => refused,
    };
    match ending {
        Ok(Some(refusal))
            if matches!(options.method, FactorMethod::Auto | FactorMethod::Columns) =>
        {
            refusal.deepened(matrix, context)
        }
        Ok(Some(refusal)) => refusal.report(matrix, None),
        Ok(None) => assemble(matrix, &blocks, options.terms, None),
        Err(limit) => assemble(matrix, &blocks, options.terms, Some(limit)),
    }
}

fn undecided(limit: Limit, nearest: Option<Factorization>) -> FactorReport {
    FactorReport {
        limit: Some(limit),
        ..FactorReport::new(
            FactorVerdict::Undecided { nearest },
            FactorReason::Unfinished,
        )
    }
}

/// Finds the connected blocks other than zero rows, unless the matrix is not even doubly nonnegative.
fn split(
    matrix: &Matrix,
    blocks: &mut Vec<Block>,
    context: &mut SearchContext,
) -> Result<Option<Refusal>, Limit> {
    if let Some(((i, j), cut)) = negative_entry(matrix) {
        return Ok(Some(Refusal {
            reason: FactorReason::NegativeEntry {
                row: i + 1,
                column: j + 1,
            },
            cut,
        }));
    }
    for indices in pattern(matrix).components() {
        if indices.len() > 1 || matrix.sign(indices[0], indices[0]).is_ne() {
            match Block::new(matrix, Embedding::new(matrix, indices), context.monitor)? {
                Ok(block) => blocks.push(block),
                Err(witness) => {
                    return Ok(Some(Refusal {
                        cut: Matrix::outer(&witness),
                        reason: FactorReason::Indefinite { witness },
                    }));
                }
            }
        }
    }
    Ok(None)
}

/// The structure of every block comes before any search, since one "no" settles the matrix.
fn solve(
    matrix: &Matrix,
    blocks: &mut [Block],
    options: &FactorOptions,
    context: &mut SearchContext,
) -> Result<Option<Refusal>, Limit> {
    let room = MAX_ENTRIES / matrix.order().max(1);
    for block in blocks
        .iter_mut()
        .filter(|_| options.method == FactorMethod::Auto)
    {
        if block.edges() + block.order() > room
            && structure::is_dominant(&block.embedding.principal(matrix))
        {
            block.theorem = Some(Theorem::DiagonallyDominant);
        } else if let Some(cut) = structure::examine(block, room, context.monitor)? {
            return Ok(Some(Refusal {
                reason: FactorReason::TriangleFree,
                cut: block.embedding.lift_cut(&cut),
            }));
        }
    }
    let mut spare = options
        .terms
        .and_then(|terms| terms.checked_sub(cp_rank(blocks).lower));
    for block in blocks {
        if block.theorem.is_some() && block.order() > MAX_SEARCHED_ORDER && spare.is_none() {
            continue;
        }
        context.trace.places = block.embedding.places();
        let allowance = spare.map(|spare| block.least_terms + spare);
        if let Some(cut) = (BlockSearch {
            block,
            options,
            allowance,
            context,
            tried: Tried::default(),
        })
        .run()?
        {
            return Ok(Some(Refusal {
                reason: FactorReason::Cut,
                cut: block.embedding.lift_cut(&cut),
            }));
        }
        let fewest = block.exact_terms().min(
            block
                .numerical
                .as_ref()
                .map_or(usize::MAX, |factors| factors.ncols()),
        );
        spare =
            allowance.and_then(|allowance| allowance.checked_sub(fewest.max(block.least_terms)));
    }
    Ok(None)
}

fn cp_rank(blocks: &[Block]) -> CpRank {
    CpRank {
        rank: blocks.iter().map(|block| block.rank).sum(),
        lower: blocks.iter().map(|block| block.least_terms).sum(),
        upper: blocks
            .iter()
            .map(|block| Some(block.exact.as_ref()?.0.len()))
            .sum(),
    }
}

fn by_bisection(matrix: &Matrix, blocks: &[Block], context: &mut SearchContext) -> FactorReport {
    match bisection::run(matrix, context) {
        Ok(Ok(terms)) => {
            let factorization = Factorization::exact(terms);
            let cp_rank = CpRank {
                upper: Some(factorization.weights.len()),
                ..cp_rank(blocks)
            };
            FactorReport::new(
                FactorVerdict::CompletelyPositive {
                    factorization,
                    cp_rank,
                },
                FactorReason::Partition,
            )
        }
        Ok(Err(cut)) => Refusal {
            reason: FactorReason::Cut,
            cut,
        }
        .report(matrix, None),
        Err(limit) => undecided(limit, None),
    }
}

fn assemble(
    matrix: &Matrix,
    blocks: &[Block],
    asked: Option<usize>,
    limit: Option<Limit>,
) -> FactorReport {
    let cp_rank = cp_rank(blocks);
    let exact = blocks
        .iter()
        .filter_map(|block| Some(block.embedding.lift_terms(&block.exact.as_ref()?.0)));
    let exact = Terms(exact.flatten().collect());
    // The block with the most terms gives the reason.
    let reasons = blocks.iter().filter_map(|block| block.exact.as_ref());
    let reason = reasons
        .max_by_key(|(terms, _)| terms.len())
        .map_or(FactorReason::LowRank, |found| found.1.clone());
    let shortest = shortest(blocks);
    let only_shortest_fits =
        |most| exact.len() > most && shortest.as_ref().is_some_and(|terms| terms.len() <= most);
    if cp_rank.upper.is_some() && !asked.is_some_and(only_shortest_fits) {
        let verdict = FactorVerdict::CompletelyPositive {
            factorization: Factorization::exact(exact),
            cp_rank,
        };
        return FactorReport {
            limit,
            ..FactorReport::new(verdict, reason)
        };
    }
    let unfactored = blocks.iter().filter(|block| block.exact.is_none());
    let Some(mut theorems) = unfactored
        .map(|block| block.theorem)
        .collect::<Option<Vec<_>>>()
    else {
        let Some(terms) = shortest else {
            return undecided(limit.unwrap_or(Limit::Steps), None);
        };
        let verdict = match Factorization::near(terms, matrix) {
            factorization if factorization.exact => {
                let cp_rank = CpRank {
                    upper: Some(factorization.weights.len()),
                    ..cp_rank
                };
                FactorVerdict::CompletelyPositive {
                    factorization,
                    cp_rank,
                }
            }
            nearest if nearest.residual > ACCEPTED => {
                return undecided(limit.unwrap_or(Limit::Steps), Some(nearest));
            }
            factorization => FactorVerdict::ApproximatelyFactored {
                factorization,
                cp_rank,
            },
        };
        return FactorReport {
            limit,
            ..FactorReport::new(verdict, FactorReason::Search)
        };
    };
    theorems.sort_by_key(|&theorem| theorem as usize);
    theorems.dedup();
    let reason = if theorems.is_empty() {
        reason
    } else {
        FactorReason::Theorems {
            theorems: theorems.clone(),
        }
    };
    let Factorization {
        weights, factors, ..
    } = Factorization::exact(exact);
    let listed = shortest
        .map(|terms| Factorization::near(terms, matrix))
        .filter(|found| found.residual <= ACCEPTED);
    let factorization = listed.unwrap_or_else(|| Factorization::near(Terms::default(), matrix));
    let report = FactorReport::new(
        FactorVerdict::CompletelyPositive {
            factorization,
            cp_rank,
        },
        reason,
    );
    FactorReport {
        limit,
        claim: Some(Claim::CompletelyPositive {
            weights,
            factors,
            theorems,
        }),
        ..report
    }
}

/// The fewest terms of each block, exact or not.
fn shortest(blocks: &[Block]) -> Option<Terms> {
    let mut all = Terms::default();
    for block in blocks {
        match block
            .numerical
            .as_ref()
            .filter(|factors| factors.ncols() < block.exact_terms())
        {
            Some(factors) => all.0.extend(block.embedding.lift_terms(&Terms::rounded(
                factors,
                &Rational::ONE,
                15,
            ))),
            None => all
                .0
                .extend(block.embedding.lift_terms(&block.exact.as_ref()?.0)),
        }
    }
    Some(all)
}
