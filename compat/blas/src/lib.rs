//! The BLAS routines that Clarabel calls, with the signatures of the `blas` crate and without `libc`.
//! This crate only declares the symbols. Orthant's feature `rust-blas` defines them, or a real BLAS does.

#![no_std]

#[macro_use]
#[path = "../../declare.rs"]
mod declare;

declare! { sgemm sgemm_ dgemm dgemm_ (
    transa: u8, transb: u8, m: i32, n: i32, k: i32, alpha: T, a: &[T], lda: i32, b: &[T], ldb: i32, beta: T,
    c: &mut [T], ldc: i32,
) }

declare! { sgemv sgemv_ dgemv dgemv_ (
    trans: u8, m: i32, n: i32, alpha: T, a: &[T], lda: i32, x: &[T], incx: i32, beta: T, y: &mut [T], incy: i32,
) }

declare! { ssymv ssymv_ dsymv dsymv_ (
    uplo: u8, n: i32, alpha: T, a: &[T], lda: i32, x: &[T], incx: i32, beta: T, y: &mut [T], incy: i32,
) }

declare! { ssyrk ssyrk_ dsyrk dsyrk_ (
    uplo: u8, trans: u8, n: i32, k: i32, alpha: T, a: &[T], lda: i32, beta: T, c: &mut [T], ldc: i32,
) }

declare! { ssyr2k ssyr2k_ dsyr2k dsyr2k_ (
    uplo: u8, trans: u8, n: i32, k: i32, alpha: T, a: &[T], lda: i32, b: &[T], ldb: i32, beta: T, c: &mut [T],
    ldc: i32,
) }
