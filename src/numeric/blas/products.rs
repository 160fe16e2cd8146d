//! The BLAS routines. op(A) is A or Aᵀ, as a `trans` argument says.

use super::routine;
use super::storage::{Array, Part, is, size};

routine! {
    /// C ← α op(A) op(B) + βC.
    sgemm_ dgemm_ (
        transa: &u8, transb: &u8, m: &i32, n: &i32, k: &i32, alpha: &T, a: *const T, lda: &i32,
        b: *const T, ldb: &i32, beta: &T, c: *mut T, ldc: &i32,
    ) {
        let left = Array::matrix(a, lda).oriented(transa).read(size(m), size(k));
        let right = Array::matrix(b, ldb).oriented(transb).read(size(k), size(n));
        Array::matrix(c, ldc).update(Part::All, *alpha, &(left * right), *beta);
    }
}

routine! {
    /// y ← α op(A) x + βy, where A has m rows.
    sgemv_ dgemv_ (
        trans: &u8, m: &i32, n: &i32, alpha: &T, a: *const T, lda: &i32, x: *const T, incx: &i32,
        beta: &T, y: *mut T, incy: &i32,
    ) {
        let (rows, columns) = if is(trans, b'N') { (size(m), size(n)) } else { (size(n), size(m)) };
        let matrix = Array::matrix(a, lda).oriented(trans).read(rows, columns);
        let product = matrix * Array::vector(x, columns, incx).read(columns, 1);
        Array::vector(y, rows, incy).update(Part::All, *alpha, &product, *beta);
    }
}

routine! {
    /// y ← αAx + βy for a symmetric A.
    ssymv_ dsymv_ (
        uplo: &u8, n: &i32, alpha: &T, a: *const T, lda: &i32, x: *const T, incx: &i32, beta: &T, y: *mut T, incy: &i32,
    ) {
        let matrix = Array::matrix(a, lda).read_symmetric(size(n), Part::triangle(uplo));
        let product = matrix * Array::vector(x, size(n), incx).read(size(n), 1);
        Array::vector(y, size(n), incy).update(Part::All, *alpha, &product, *beta);
    }
}

routine! {
    /// C ← α op(A) op(A)ᵀ + βC, on one triangle.
    ssyrk_ dsyrk_ (
        uplo: &u8, trans: &u8, n: &i32, k: &i32, alpha: &T, a: *const T, lda: &i32, beta: &T, c: *mut T, ldc: &i32,
    ) {
        let factor = Array::matrix(a, lda).oriented(trans).read(size(n), size(k));
        Array::matrix(c, ldc).update(Part::triangle(uplo), *alpha, &(&factor * factor.transpose()), *beta);
    }
}

routine! {
    /// C ← α (op(A) op(B)ᵀ + op(B) op(A)ᵀ) + βC, on one triangle.
    ssyr2k_ dsyr2k_ (
        uplo: &u8, trans: &u8, n: &i32, k: &i32, alpha: &T, a: *const T, lda: &i32, b: *const T, ldb: &i32,
        beta: &T, c: *mut T, ldc: &i32,
    ) {
        let left = Array::matrix(a, lda).oriented(trans).read(size(n), size(k));
        let half = left * Array::matrix(b, ldb).oriented(trans).read(size(n), size(k)).transpose();
        Array::matrix(c, ldc).update(Part::triangle(uplo), *alpha, &(half.transpose() + half), *beta);
    }
}
