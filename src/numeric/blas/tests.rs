//! Calls the symbols through the same declarations as Clarabel.

use nalgebra::{DMatrix, DVector};

const NAN: f64 = f64::NAN;

fn random(rows: usize, columns: usize, seed: u64) -> DMatrix<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    DMatrix::from_fn(rows, columns, |_, _| random.f64() - 0.5)
}

/// Clustered, graded and repeated spectra, as an interior-point method meets them near the optimum.
fn awkward_symmetric() -> impl Iterator<Item = (DMatrix<f64>, Vec<f64>)> {
    (0..400).map(|seed| {
        let order = 1 + seed % 11;
        let value = |k: usize| match seed % 4 {
            0 => k as f64 - 2.0,
            1 => 1.0 + 1e-9 * k as f64,
            2 => 0.03f64.powi((order - k) as i32),
            _ => (k / 3) as f64,
        };
        let values: Vec<f64> = (0..order).map(value).collect();
        let rotation = random(order, order, seed as u64).qr().q();
        (
            &rotation
                * DMatrix::from_diagonal(&DVector::from_vec(values.clone()))
                * rotation.transpose(),
            values,
        )
    })
}

#[test]
fn gemm_honours_transposes_strides_and_a_zero_beta() {
    // A = [1 2; 3 4] with a leading dimension of 3, and B = [5 6; 7 8].
    let (a, b) = ([1.0, 3.0, NAN, 2.0, 4.0, NAN], [5.0, 7.0, 6.0, 8.0]);
    let mut c = [NAN; 4];
    unsafe { blas::dgemm(b'N', b'N', 2, 2, 2, 1.0, &a, 3, &b, 2, 0.0, &mut c, 2) };
    assert_eq!(c, [19.0, 43.0, 22.0, 50.0]);
    unsafe { blas::dgemm(b't', b'T', 2, 2, 2, 2.0, &a, 3, &b, 2, -1.0, &mut c, 2) };
    assert_eq!(c, [27.0, 25.0, 40.0, 42.0]);
    let mut single = [0.0f32];
    unsafe {
        blas::sgemm(
            b'N',
            b'N',
            1,
            1,
            2,
            1.0,
            &[1.0, 2.0],
            1,
            &[3.0, 4.0],
            2,
            0.0,
            &mut single,
            1,
        )
    };
    assert_eq!(single, [11.0]);
}

#[test]
fn vector_products_honour_increments() {
    let mut y = [NAN, 9.0, NAN, 9.0, NAN];
    unsafe {
        blas::dgemv(
            b'T',
            2,
            3,
            1.0,
            &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
            2,
            &[10.0, 1.0],
            -1,
            0.0,
            &mut y,
            2,
        )
    };
    assert_eq!(y, [21.0, 9.0, 43.0, 9.0, 65.0]);
    let mut y = [1.0, 1.0];
    unsafe {
        blas::dsymv(
            b'U',
            2,
            1.0,
            &[1.0, NAN, 2.0, 3.0],
            2,
            &[1.0, 1.0],
            1,
            2.0,
            &mut y,
            1,
        )
    };
    assert_eq!(y, [5.0, 7.0]);
}

#[test]
fn rank_updates_touch_one_triangle() {
    let mut c = [NAN, -7.0, NAN, NAN];
    unsafe { blas::dsyrk(b'U', b'T', 2, 1, 1.0, &[2.0, 3.0], 1, 0.0, &mut c, 2) };
    assert_eq!(c, [4.0, -7.0, 6.0, 9.0]);
    unsafe {
        blas::dsyr2k(
            b'L',
            b'N',
            2,
            1,
            1.0,
            &[1.0, 2.0],
            2,
            &[3.0, 4.0],
            2,
            1.0,
            &mut c,
            2,
        )
    };
    assert_eq!(c, [10.0, 3.0, 6.0, 25.0]);
}

#[test]
fn cholesky_factors_solves_and_names_the_bad_minor() {
    for (uplo, mut a, factor) in [
        (b'L', [4.0, 2.0, -1.0, 10.0], [2.0, 1.0, -1.0, 3.0]),
        (b'U', [4.0, -1.0, 2.0, 10.0], [2.0, -1.0, 1.0, 3.0]),
    ] {
        let (mut b, mut info) = ([8.0, 22.0], 9);
        unsafe { lapack::dpotrf(uplo, 2, &mut a, 2, &mut info) };
        assert_eq!((a, info), (factor, 0));
        unsafe { lapack::dpotrs(uplo, 2, 1, &a, 2, &mut b, 2, &mut info) };
        assert_eq!((b, info), ([1.0, 2.0], 0));
    }
    let mut info = 0;
    unsafe { lapack::dpotrf(b'L', 2, &mut [1.0, 2.0, 2.0, 1.0], 2, &mut info) };
    assert_eq!(info, 2);
}

#[test]
fn gesv_pivots_and_reports_a_singular_matrix() {
    let (mut a, mut b, mut pivots, mut info) = ([1.0, 2.0, 3.0, 2.0], [7.0, 6.0], [0; 2], 9);
    unsafe { lapack::dgesv(2, 1, &mut a, 2, &mut pivots, &mut b, 2, &mut info) };
    assert_eq!(
        (a, b, pivots, info),
        ([2.0, 0.5, 2.0, 2.0], [1.0, 2.0], [2, 2], 0)
    );
    unsafe {
        lapack::dgesv(
            2,
            1,
            &mut [1.0, 2.0, 2.0, 4.0],
            2,
            &mut pivots,
            &mut b,
            2,
            &mut info,
        )
    };
    assert_eq!(info, 2);
}

fn syevr(matrix: &DMatrix<f64>, lwork: i32) -> (DVector<f64>, DMatrix<f64>, f64) {
    let (order, n) = (matrix.nrows(), matrix.nrows() as i32);
    let (mut a, mut w, mut z) = (
        matrix.upper_triangle(),
        DVector::zeros(order),
        DMatrix::zeros(order, order),
    );
    let (mut work, mut support, mut info) = ([0.0], vec![0; 2 * order], 9);
    let (a, values, vectors) = (a.as_mut_slice(), w.as_mut_slice(), z.as_mut_slice());
    #[rustfmt::skip]
    unsafe {
        lapack::dsyevr(
            b'V', b'A', b'U', n, a, n, 0.0, 0.0, 0, 0, -1.0, &mut 0, values, vectors, n, &mut support,
            &mut work, lwork, &mut [0], lwork, &mut info,
        )
    };
    assert_eq!(info, 0);
    (w, z, work[0])
}

#[test]
fn syevr_recovers_known_spectra() {
    for (matrix, expected) in awkward_symmetric() {
        let (values, vectors, _) = syevr(&matrix, 1);
        assert!(
            (&values - DVector::from_vec(expected)).amax() < 1e-13,
            "{values}"
        );
        let error =
            (&vectors * DMatrix::from_diagonal(&values) * vectors.transpose() - &matrix).amax();
        assert!(error < 1e-13, "{error} for {values}");
    }
    let (untouched, _, workspace) = syevr(&DMatrix::identity(2, 2), -1);
    assert_eq!((untouched.amax(), workspace), (0.0, 1.0));
    assert!(syevr(&DMatrix::from_element(4, 4, NAN), 1).0[0].is_nan());
}

#[test]
fn both_singular_value_routines_rebuild_the_matrix() {
    let turned = awkward_symmetric()
        .map(|(matrix, _)| random(matrix.nrows(), matrix.nrows(), 1).qr().q() * matrix);
    for (index, matrix) in turned
        .chain([random(7, 4, 2), random(7, 4, 3), random(3, 6, 4)])
        .enumerate()
    {
        let (rows, columns) = matrix.shape();
        let rank = rows.min(columns);
        let (mut u, mut s, mut vt) = (
            DMatrix::zeros(rows, rank),
            DVector::zeros(rank),
            DMatrix::zeros(rank, columns),
        );
        let (m, n, k, mut copy, mut info) =
            (rows as i32, columns as i32, rank as i32, matrix.clone(), 9);
        let (a, values, left, right) = (
            copy.as_mut_slice(),
            s.as_mut_slice(),
            u.as_mut_slice(),
            vt.as_mut_slice(),
        );
        if index % 2 == 0 {
            unsafe {
                lapack::dgesdd(
                    b'S',
                    m,
                    n,
                    a,
                    m,
                    values,
                    left,
                    m,
                    right,
                    k,
                    &mut [0.0],
                    1,
                    &mut [0],
                    &mut info,
                )
            };
        } else {
            unsafe {
                lapack::dgesvd(
                    b'S',
                    b'S',
                    m,
                    n,
                    a,
                    m,
                    values,
                    left,
                    m,
                    right,
                    k,
                    &mut [0.0],
                    1,
                    &mut info,
                )
            };
        }
        assert_eq!(info, 0);
        assert!(s.as_slice().is_sorted_by(|a, b| a >= b) && s.min() >= 0.0);
        assert!(
            (u.transpose() * &u).is_identity(1e-13) && (&vt * vt.transpose()).is_identity(1e-13)
        );
        let error = (u * DMatrix::from_diagonal(&s) * vt - matrix).amax();
        assert!(error < 1e-13, "{error} for {s}");
    }
}
