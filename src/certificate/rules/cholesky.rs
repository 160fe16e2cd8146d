//! The Cholesky factorization in fixed point behind the steps `eliminate` and `definite`.

use crate::base::exact::position;
use crate::certificate::numbers::FIXED_BITS as BITS;
use crate::{Limit, Monitor};

/// Stands for an excluded pair. All updates together are below 4, so it stays positive and gives no multiplier.
pub(super) const EXCLUDED: i128 = 64 << BITS;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Multipliers {
    /// None is above 0, so that every rounding lowers the matrix.
    Clipped,
    /// Each class has one member, and a shift of the diagonal pays for the roundings.
    Signed,
}

/// Factors the lower triangle `w`, less `shift` on its diagonal, in classes of these sizes. Its entries must be above
/// −8. Returns the first row whose diagonal entry does not stay positive.
pub(super) fn breakdown(
    mut w: Vec<i128>,
    shift: i128,
    sizes: &[usize],
    kind: Multipliers,
    monitor: &mut Monitor,
) -> Result<Option<usize>, Limit> {
    let order = sizes.iter().sum();
    for a in 0..order {
        w[position(a, a)] -= shift;
        if w[position(a, a)] <= 0 {
            return Ok(Some(a));
        }
    }
    let (mut roots, mut multipliers, mut end) = (Vec::new(), vec![0_i64; order], 0);
    for size in sizes {
        let start = end;
        end += size;
        roots.clear();
        if end < order {
            roots.extend((start..end).map(|v| (w[position(v, v)] << BITS).isqrt()));
        }
        for a in end..order {
            let row = &mut w[position(a, 0)..][..=a];
            let (entry, root) = least_quotient(&row[start..end], &roots, kind);
            if entry == 0 {
                multipliers[a] = 0;
                continue;
            }
            // A multiplier of 2 or more would use up the diagonal entry. Below that, nothing overflows.
            if entry.abs() >= 2 * root {
                return Ok(Some(a));
            }
            multipliers[a] = (entry << BITS).div_euclid(root) as i64;
            let negated = i128::from(-multipliers[a]);
            for (entry, &other) in row[end..].iter_mut().zip(&multipliers[end..]) {
                *entry += (negated * i128::from(other)) >> BITS;
            }
            if row[a] <= 0 {
                return Ok(Some(a));
            }
        }
        if order > 100 {
            monitor.poll()?;
        }
    }
    Ok(None)
}

/// The entry and the root whose quotient gives a row's multiplier.
fn least_quotient(entries: &[i128], roots: &[i128], kind: Multipliers) -> (i128, i128) {
    let mut quotients = entries.iter().copied().zip(roots.iter().copied());
    let first = match kind {
        Multipliers::Clipped => None,
        Multipliers::Signed => quotients.next(),
    };
    // Cutting off the positive entries first keeps the products in range.
    let clipped = quotients.map(|(entry, root)| (entry.min(0), root));
    clipped.fold(first.unwrap_or((0, 1)), |least, next| {
        std::hint::select_unpredictable(next.0 * least.1 < least.0 * next.1, next, least)
    })
}
