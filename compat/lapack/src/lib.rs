//! The LAPACK routines that Clarabel calls, with the signatures of the `lapack` crate and without `libc`.
//! This crate only declares the symbols. Orthant's feature `rust-blas` defines them, or a real LAPACK does.

#![no_std]

#[macro_use]
#[path = "../../declare.rs"]
mod declare;

declare! { ssyevr ssyevr_ dsyevr dsyevr_ (
    jobz: u8, range: u8, uplo: u8, n: i32, a: &mut [T], lda: i32, vl: T, vu: T, il: i32, iu: i32, abstol: T,
    m: &mut i32, w: &mut [T], z: &mut [T], ldz: i32, isuppz: &mut [i32], work: &mut [T], lwork: i32,
    iwork: &mut [i32], liwork: i32, info: &mut i32,
) }

declare! { spotrf spotrf_ dpotrf dpotrf_ (
    uplo: u8, n: i32, a: &mut [T], lda: i32, info: &mut i32,
) }

declare! { spotrs spotrs_ dpotrs dpotrs_ (
    uplo: u8, n: i32, nrhs: i32, a: &[T], lda: i32, b: &mut [T], ldb: i32, info: &mut i32,
) }

declare! { sgesdd sgesdd_ dgesdd dgesdd_ (
    jobz: u8, m: i32, n: i32, a: &mut [T], lda: i32, s: &mut [T], u: &mut [T], ldu: i32, vt: &mut [T], ldvt: i32,
    work: &mut [T], lwork: i32, iwork: &mut [i32], info: &mut i32,
) }

declare! { sgesvd sgesvd_ dgesvd dgesvd_ (
    jobu: u8, jobvt: u8, m: i32, n: i32, a: &mut [T], lda: i32, s: &mut [T], u: &mut [T], ldu: i32, vt: &mut [T],
    ldvt: i32, work: &mut [T], lwork: i32, info: &mut i32,
) }

declare! { sgesv sgesv_ dgesv dgesv_ (
    n: i32, nrhs: i32, a: &mut [T], lda: i32, ipiv: &mut [i32], b: &mut [T], ldb: i32, info: &mut i32,
) }
