//! Lists of vectors in the notations for matrices. Here it matters which way is a row.

use orthant::{Rational, read_vectors};

use crate::files::npy;
use crate::paste::{REFUSALS, SAMPLES};
use crate::reading_properties::mutate;

const ROWS: [[i64; 2]; 3] = [[1, 2], [2, 1], [0, -3]];

const TEXTS: &[&str] = &[
    "1 2\n2 1\n0 -3",
    "1;2\n2;1\n0;-3,0",
    "Generators\nx,y\n1,2\n2,1\n0,-3",
    ",0,1\n0,1,2\n1,2,1\n2,0,-3",
    "   x  y\n0  1  2\n1  2  1\n2  0 -3",
    "g1 1 2\ng2 2 1\ng3 0 -3",
    "     [,1] [,2]\n[1,]    1    2\n[2,]    2    1\n[3,]    0   -3",
    "3×2 Matrix{Int64}:\n 1 2\n 2 1\n 0 -3",
    "G = [1 2 0; 2 1 -3]';",
    "[2 4; 4 2; 0 -6] / 2",
    "np.array([[1, 2, 0], [2, 1, -3]]).T",
    "[[1 2] [2 1] [0 -3]]",
    "[[1, 2, 0] [2, 1, -3]]",
    "np.array([1, 2, 2, 1, 0, -3]).reshape(3, 2)",
    "reshape([1, 2, 0, 2, 1, -3], 3, 2)",
    "matrix(QQ, 3, 2, [1, 2, 2, 1, 0, -3])",
    "matrix(c(1, 2, 0, 2, 1, -3), 3)",
    "matrix(c(1, 2, 0, 2, 1, -3), ncol = 2)",
    "matrix(c(1, 2, 2, 1, 0, -3), ncol = 2, byrow = TRUE)",
    "structure(c(1, 2, 0, 2, 1, -3), dim = c(3L, 2L))",
    "rbind(c(1, 2), c(2, 1), c(0, -3))",
    "cbind(c(1, 2, 0), c(2, 1, -3))",
    "<<1, 2, 0> | <2, 1, -3>>",
    "<<1 | 2>, <2 | 1>, <0 | -3>>",
    "\\begin{pmatrix} 1 & 2 & 0 \\\\ 2 & 1 & -\\frac62 \\end{pmatrix}^T",
    "double g[3][2] = {1, 2, 2, 1, 0, -3};",
    "let g: [[f64; 2]; 3] = [[1.0, 2.0], [2.0, 1.0], [0.0, -3.0]];",
    "%%MatrixMarket matrix array real general\n3 2\n1\n2\n0\n2\n1\n-3",
    "%%MatrixMarket matrix coordinate real general\n3 2 5\n1 1 1\n1 2 2\n2 1 2\n2 2 1\n3 2 -3",
];

#[test]
fn every_notation_gives_its_rows() {
    let expected = ROWS.map(|row| row.map(Rational::from).to_vec()).to_vec();
    let fault = |text: &&str| {
        let vectors = read_vectors(text);
        (vectors.as_ref() != Ok(&expected)).then(|| format!("{text:?}: {vectors:?}"))
    };
    let faults: Vec<_> = TEXTS.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));

    assert_eq!(
        read_vectors(npy("|i1", "3, 2", &[1, 2, 2, 1, 0, 253])).as_ref(),
        Ok(&expected)
    );
    let mut fortran = npy("|i1", "3, 2", &[1, 2, 0, 2, 1, 253]);
    let at = fortran
        .windows(5)
        .position(|word| word == b"False")
        .unwrap();
    fortran[at..at + 5].copy_from_slice(b"True ");
    assert_eq!(read_vectors(fortran), Ok(expected));
}

#[test]
fn no_vector_is_taken_for_a_size_or_a_heading() {
    for text in ["2 2\n1 0\n0 1", "0 1\n1 0\n0 1", "1,2\n2,1\n1,2"] {
        assert_eq!(read_vectors(text).unwrap().len(), 3, "{text}");
    }
}

#[test]
fn uneven_or_cut_off_lists_are_refused() {
    for (text, cause) in [
        ("", "no vectors"),
        ("[1 2; 3]", "the first has 2"),
        ("x,y\n1,2\n,3", "empty"),
        ("3×2 Matrix{Int64}:\n 1 2\n 2 1", "cut off"),
        (
            "np.array([[1, 2, 3], [4, 5, 6]]).reshape(3, 2)",
            "size of 3",
        ),
    ] {
        let error = read_vectors(text).expect_err(text).to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn damaged_text_never_panics_and_vectors_have_one_length() {
    let mut random = fastrand::Rng::with_seed(1);
    let matrices = SAMPLES
        .iter()
        .map(|sample| sample.0)
        .chain(REFUSALS.iter().map(|refusal| refusal.0));
    let texts: Vec<_> = matrices
        .chain(TEXTS.iter().copied())
        .map(str::as_bytes)
        .collect();
    for _ in 0..15_000 {
        let mut bytes = texts[random.usize(..texts.len())].to_vec();
        mutate(&mut bytes, texts[random.usize(..texts.len())], &mut random);
        let vectors = std::panic::catch_unwind(|| read_vectors(&bytes));
        if let Ok(vectors) =
            vectors.unwrap_or_else(|_| panic!("{:?}", String::from_utf8_lossy(&bytes)))
        {
            assert!(
                vectors
                    .iter()
                    .all(|vector| !vector.is_empty() && vector.len() == vectors[0].len())
            );
        }
    }
}
