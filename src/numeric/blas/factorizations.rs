//! The LAPACK routines. `info` is 0 on success, −i if argument i asks for something that is not offered,
//! and positive for a matrix that cannot be factored.
//!
//! Clarabel panics when an eigenvalue or singular value routine reports a failure, but ends cleanly on NaN.
//! So those two answer a matrix that is not finite with NaN.

use nalgebra::DMatrix;

use super::routine;
use super::singular::singular_values;
use super::storage::{Array, Float, Part, is, size};
use crate::numeric::eigen::eigen;

/// A workspace length of −1 asks how much is needed.
unsafe fn answers_query<T: Float>(work: *mut T, length: &i32) -> bool {
    unsafe { work.write(T::narrow(1.0)) };
    *length == -1
}

fn not_a_number(rows: usize, columns: usize) -> DMatrix<f64> {
    DMatrix::from_element(rows, columns, f64::NAN)
}

fn column(entries: &[f64]) -> DMatrix<f64> {
    DMatrix::from_column_slice(entries.len(), 1, entries)
}

routine! {
    /// All eigenvalues of a symmetric matrix, ascending, and with `jobz` = `V` the eigenvectors.
    ssyevr_ dsyevr_ (
        jobz: &u8, range: &u8, uplo: &u8, n: &i32, a: *mut T, lda: &i32, _: &T, _: &T, _: &i32, _: &i32, _: &T,
        m: *mut i32, w: *mut T, z: *mut T, ldz: &i32, isuppz: *mut i32,
        work: *mut T, lwork: &i32, iwork: *mut i32, liwork: &i32, info: *mut i32,
    ) {
        info.write(if is(range, b'A') { 0 } else { -2 });
        iwork.write(1);
        if answers_query(work, lwork) || *liwork == -1 || *info != 0 {
            return;
        }
        let order = size(n);
        let (values, vectors) = match eigen(&Array::matrix(a, lda).read_symmetric(order, Part::triangle(uplo))) {
            Some(found) => (column(found.values.as_slice()), found.vectors),
            None => (not_a_number(order, 1), not_a_number(order, order)),
        };
        m.write(*n);
        Array::vector(w, order, &1).write(Part::All, &values);
        if is(jobz, b'V') {
            Array::matrix(z, ldz).write(Part::All, &vectors);
            (0..order).for_each(|k| isuppz.add(2 * k).cast::<[i32; 2]>().write([1, *n]));
        }
    }
}

/// The Cholesky factor, mirrored into both triangles, or the order of the first leading minor that is not positive.
/// nalgebra's own does not tell which.
fn cholesky(mut matrix: DMatrix<f64>) -> Result<DMatrix<f64>, usize> {
    for j in 0..matrix.nrows() {
        for k in 0..j {
            let (mut target, source) = matrix.columns_range_pair_mut(j, k);
            target
                .rows_range_mut(j..)
                .axpy(-source[j], &source.rows_range(j..), 1.0);
        }
        let pivot = matrix[(j, j)];
        if pivot <= 0.0 || pivot.is_nan() {
            return Err(j + 1);
        }
        matrix.view_range_mut(j.., j).unscale_mut(pivot.sqrt());
    }
    matrix.fill_upper_triangle_with_lower_triangle();
    Ok(matrix)
}

routine! {
    /// A = LLᵀ or UᵀU, in place.
    spotrf_ dpotrf_ (uplo: &u8, n: &i32, a: *mut T, lda: &i32, info: *mut i32) {
        let (array, part) = (Array::matrix(a, lda), Part::triangle(uplo));
        let factor = cholesky(array.read_symmetric(size(n), part));
        info.write(factor.map(|factor| array.write(part, &factor)).map_or_else(|minor| minor as i32, |()| 0));
    }
}

routine! {
    /// Solves AX = B in place, from the Cholesky factor of A.
    spotrs_ dpotrs_ (uplo: &u8, n: &i32, nrhs: &i32, a: *const T, lda: &i32, b: *mut T, ldb: &i32, info: *mut i32) {
        let factor = Array::matrix(a, lda).read_symmetric(size(n), Part::triangle(uplo));
        let mut solution = Array::matrix(b, ldb).read(size(n), size(nrhs));
        factor.solve_lower_triangular_unchecked_mut(&mut solution);
        factor.solve_upper_triangular_unchecked_mut(&mut solution);
        Array::matrix(b, ldb).write(Part::All, &solution);
        info.write(0);
    }
}

/// Overwrites A with L and U of PA = LU, and returns the row that each row was swapped with.
/// nalgebra's own does not expose the swaps.
fn eliminate(matrix: &mut DMatrix<f64>) -> Vec<usize> {
    let order = matrix.nrows();
    let swap_and_eliminate = |k: usize| {
        let pivot = k + matrix.column(k).rows_range(k..).iamax();
        matrix.swap_rows(k, pivot);
        let diagonal = matrix[(k, k)];
        if diagonal != 0.0 {
            nalgebra::linalg::gauss_step(matrix, diagonal, k);
        }
        pivot
    };
    (0..order).map(swap_and_eliminate).collect()
}

routine! {
    /// Solves AX = B in place, by LU with partial pivoting.
    sgesv_ dgesv_ (n: &i32, nrhs: &i32, a: *mut T, lda: &i32, ipiv: *mut i32, b: *mut T, ldb: &i32, info: *mut i32) {
        let mut factors = Array::matrix(a, lda).read(size(n), size(n));
        let mut solution = Array::matrix(b, ldb).read(size(n), size(nrhs));
        for (row, pivot) in eliminate(&mut factors).into_iter().enumerate() {
            ipiv.add(row).write(pivot as i32 + 1);
            solution.swap_rows(row, pivot);
        }
        Array::matrix(a, lda).write(Part::All, &factors);
        info.write((0..size(n)).find(|&k| factors[(k, k)] == 0.0).map_or(0, |k| k as i32 + 1));
        if *info == 0 {
            factors.solve_lower_triangular_with_diag_mut(&mut solution, 1.0);
            factors.solve_upper_triangular_unchecked_mut(&mut solution);
            Array::matrix(b, ldb).write(Part::All, &solution);
        }
    }
}

/// The compact decomposition [U, s, Vᵀ], with s descending.
fn decomposition(matrix: &DMatrix<f64>) -> [DMatrix<f64>; 3] {
    let (rows, columns) = matrix.shape();
    let rank = rows.min(columns);
    match singular_values(matrix) {
        Some(found) => [
            found.left,
            column(found.values.as_slice()),
            found.right.transpose(),
        ],
        None => [
            not_a_number(rows, rank),
            not_a_number(rank, 1),
            not_a_number(rank, columns),
        ],
    }
}

/// Writes U and Vᵀ where their job is `S`.
unsafe fn write_decomposition<T: Float>(
    matrix: DMatrix<f64>,
    s: *mut T,
    sides: [(&u8, Array<T>); 2],
) {
    let [u, values, v_t] = decomposition(&matrix);
    unsafe { Array::vector(s, values.len(), &1).write(Part::All, &values) };
    for ((job, array), side) in sides.into_iter().zip([u, v_t]) {
        if is(job, b'S') {
            unsafe { array.write(Part::All, &side) };
        }
    }
}

fn offered(job: &u8) -> bool {
    is(job, b'S') || is(job, b'N')
}

routine! {
    /// A = U diag(s) Vᵀ, compact (`S`) or the values alone (`N`).
    sgesdd_ dgesdd_ (
        jobz: &u8, m: &i32, n: &i32, a: *mut T, lda: &i32, s: *mut T, u: *mut T, ldu: &i32, vt: *mut T, ldvt: &i32,
        work: *mut T, lwork: &i32, _: *mut i32, info: *mut i32,
    ) {
        info.write(if offered(jobz) { 0 } else { -1 });
        if !answers_query(work, lwork) && *info == 0 {
            let sides = [(jobz, Array::matrix(u, ldu)), (jobz, Array::matrix(vt, ldvt))];
            write_decomposition(Array::matrix(a, lda).read(size(m), size(n)), s, sides);
        }
    }
}

routine! {
    /// As `gesdd`, with a job for each side.
    sgesvd_ dgesvd_ (
        jobu: &u8, jobvt: &u8, m: &i32, n: &i32, a: *mut T, lda: &i32, s: *mut T, u: *mut T, ldu: &i32,
        vt: *mut T, ldvt: &i32, work: *mut T, lwork: &i32, info: *mut i32,
    ) {
        info.write([jobu, jobvt].into_iter().position(|job| !offered(job)).map_or(0, |k| -1 - k as i32));
        if !answers_query(work, lwork) && *info == 0 {
            let sides = [(jobu, Array::matrix(u, ldu)), (jobvt, Array::matrix(vt, ldvt))];
            write_decomposition(Array::matrix(a, lda).read(size(m), size(n)), s, sides);
        }
    }
}
