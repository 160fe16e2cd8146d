//! Matrices as other tools write them. Each sample was written for its expected matrix, which is given as rows.

use orthant::{Matrix, Rational, read_matrix};

const A: &str = "4 -3/2 0; -3/2 1 1/8; 0 1/8 7";
const B: &str = "5 -2 1; -2 3 0; 1 0 9";
const C: &str = "1 -2; -2 6";

pub fn matrix(rows: &str) -> Matrix {
    let row = |row: &str| {
        row.split_whitespace()
            .map(|entry| entry.parse().unwrap())
            .collect::<Vec<Rational>>()
    };
    Matrix::from_rows(&rows.split(';').map(row).collect::<Vec<_>>()).unwrap()
}

/// A text, its matrix, and a part of a note, or nothing if there must be no note.
pub const SAMPLES: &[(&str, &str, &str)] = &[
    ("4 -1.5 0\n-1.5 1 .125\n0 0.125 7.", A, ""),
    ("\n  4 -3/2 -0\n\n-6/4 +1 1/8\r\n0 125E-3 0.7e1\r", A, ""),
    ("5 -2 1; -2 3 0; 1 0 9", B, ""),
    ("5, -2, 1;\n-2, 3, 0;\n1, 0, 9;", B, ""),
    ("1,\t-2,\n-2,\t6,", C, ""),
    ("1\t\t-2\n-2\t6", C, ""),
    (
        "# made by savetxt\n1.000000000000000000e+00 -2.000000000000000000e+00\n-2 6.0D+00 # last row",
        C,
        "",
    ),
    ("-12", "-12", ""),
    ("3\n5 -2 1\n-2 3 0\n1 0 9", B, "size"),
    ("2 2\n1 -2\n-2 6", C, "size"),
    ("1 -5\n1 6", C, "largest asymmetry is 6"),
    ("1 -4\n0 6", C, "halved"),
    // Triangles
    ("5\n-2 3\n1 0 9", B, "lower triangle"),
    ("5 -2 1\n3 0\n9", B, "upper triangle"),
    ("5,-2,1\n,3,0\n,,9", B, "upper triangle"),
    ("5;;\n-2;3;\n1;0;9", B, "lower triangle"),
    ("3\n5\n-2 3\n1 0 9", B, "lower triangle"),
    (",a,b,c\na,5,,\nb,-2,3,\nc,1,0,9", B, "lower triangle"),
    (",a,b,c\na,5,-2,1\nb,,3,0\nc,,,9", B, "upper triangle"),
    ("a 5\nb -2 3\nc 1 0 9", B, "lower triangle"),
    ("3#5,-2,1,\n3,0,9", B, ""),
    (
        "      2001  2002\nyear\n2001     1    -2\n2002    -2     6",
        C,
        "name of the row labels",
    ),
    (
        "structure(c(1, -2, -2, 6), dim = c(2L, 2L), dimnames = list(c(\"a\", \n\"b\"), c(\"a\", \"b\")))",
        C,
        "",
    ),
    (
        "2 x 2 sparse Matrix of class \"dsCMatrix\"\n        \n[1,] . 1\n[2,] 1 3",
        "0 1; 1 3",
        "Dots",
    ),
    ("     [,1]\n[1,]    2", "2", "row labels"),
    // Spreadsheets
    (
        "sep=;\n4;-1,5;0\n-1,5;1;0,125\n0;0,125;7",
        A,
        "decimal marks",
    ),
    ("4 -1,5 0\n-1,5 1 0,125\n0 0,125 7", A, "decimal marks"),
    (
        "4,\"-1,5\",0\n\"-1,5\",1,\"0,125\"\n0,\"0,125\",7",
        A,
        "decimal marks",
    ),
    ("1.234,5;0\n0;1.000", "2469/2 0; 0 1000", "thousands"),
    (
        "\"1,234.5\",0\n0,\"1,000\"",
        "2469/2 0; 0 1000",
        "thousands",
    ),
    ("1\u{a0}234,5\t0\n0\t1'000", "2469/2 0; 0 1000", "thousands"),
    ("1.234;0\n0;1", "617/500 0; 0 1", "1.234 is not 1234"),
    (
        "400%\t-150 %\t0%\n-150%\t100%\t12.5%\n0%\t12.5%\t700%",
        A,
        "Percentages",
    ),
    (
        "4\t-1 1/2\t0\n-1 1/2\t1\t 1/8\n0\t0 1/8\t7",
        A,
        "mixed number",
    ),
    ("$1.00,-$2.00\n-$2.00,$6.00", C, "Currency"),
    (
        "Risk model, March 2026\n\n,,,\n,,\"Oil, crude\",Tin\n,\"Oil, crude\",1,-2\n,Tin,-2,6\n\nSource: desk",
        C,
        "lines of text",
    ),
    (
        "Table 3\n1 -2\n-2 6\n\nMeasured in 2026 by us",
        C,
        "Table 3",
    ),
    ("Weights [kg]\n1 -2\n-2 6", C, "Weights"),
    ("x,y\n1,-2\n-2,6", C, "column labels"),
    ("year;2024;2026\n2024;1;-2\n2026;-2;6", C, "row labels"),
    ("\t2Y\t10Y\n2Y\t1\t-2\n10Y\t-2\t6", C, "row labels"),
    (
        "\"\",\"V1\",\"V2\"\n\"1\",1,-2\n\"2\",-2,6",
        C,
        "row labels",
    ),
    ("1,,-2\n,,\n-2,,6", C, "empty column"),
    ("0 1 2\n1 0 1\n2 1 0", "0 1 2; 1 0 1; 2 1 0", ""),
    // MATLAB and Octave
    (
        "Q = [4, -1.5, 0 % one\n -3/2 1 ... two\n 2^-3\n 0 1/8 8 - 1]';",
        A,
        "",
    ),
    ("[8 -3 0; -3 2 .25; 0 .25 14] / 2", A, "factor 1/2"),
    ("-[-1 2; 2 -6]", C, "factor -1"),
    ("(1/2) * [2 -4; -4 12]", C, "factor 1/2"),
    (
        ">> Q = inv(P)\n\nQ =\n\n   1.0e-02 *\n\n  100.0000 -200.0000\n -200.0000  600.0000\n\n>> ",
        C,
        "factor 1/100",
    ),
    (
        "Q =\n\n Columns 1 and 2:\n\n 5 -2\n -2 3\n 1 0\n\n Column 3:\n\n 1\n 0\n 9\n",
        B,
        "blocks",
    ),
    ("ans =\n\n  2×2 int32 matrix\n\n   1  -2\n  -2   6", C, ""),
    // Python
    (
        "import numpy as np\nq = np.array([\n    [1, -2],  # first\n    [-2, 6],\n], dtype=np.int64)",
        C,
        "",
    ),
    (">>> q\narray([[ 1., -2.],\n       [-2.,  6.]])", C, ""),
    (
        "In [7]: q\nOut[7]:\n[[ 5 -2\n   1]\n [-2  3\n   0]\n [ 1  0\n   9]]",
        B,
        "",
    ),
    ("np.array([1, -2, -2, 6]).reshape(2, 2)", C, ""),
    ("0.5 * np.array([[2, -4], [-4, 12]])", C, "factor"),
    (
        "tensor([[ 1., -2.],\n        [-2.,  6.]], device='cuda:0', grad_fn=<MmBackward0>)",
        C,
        "",
    ),
    ("((1, -2), (-2, 6))", C, ""),
    (
        "[[Decimal('1.0'), Fraction(-4, 2)], [np.int64(-2), np.float32(6.0)]]",
        C,
        "",
    ),
    ("[[\"1\", \"-4/2\"], [-2, 6e0]]", C, ""),
    (
        "{\"order\": 2, \"matrix\": [[\"1\", \"-2\"], [\"-2\", \"6\"]]}",
        C,
        "JSON",
    ),
    (
        "     a    b\n0  1.0 -2.0\n1 -2.0  6.0\n\n[2 rows x 2 columns]",
        C,
        "row labels",
    ),
    ("   0  1\nx  1 -2\ny -2  6", C, "row labels"),
    ("0,1\n1,-2\n-2,6", C, "column labels"),
    (
        "   0  1  \\\n0  5 -2\n1 -2  3\n2  1  0\n\n   2\n0  1\n1  0\n2  9",
        B,
        "blocks",
    ),
    (
        "          New York  Rome\nNew York  1  -2\nRome  -2  6",
        C,
        "row labels",
    ),
    (
        "       Lot 1  Lot 2\nLot 1      1     -2\nLot 2     -2      6",
        C,
        "row labels",
    ),
    (
        "Matrix([\n[4, Rational(-3, 2), 0],\n[-S(3)/2, 1, 1/8],\n[0, 1/8, 7]])",
        A,
        "",
    ),
    ("⎡1   -2⎤\n⎢      ⎥\n⎣-2  6 ⎦", C, ""),
    ("sage: matrix(QQ, 2, 2, [1, -2, -2, 6])", C, ""),
    ("[ 1 -2]\n[-2  6]", C, ""),
    // Julia, R, Mathematica, Maple, Maxima
    (
        "julia> Q\n3×3 Symmetric{Float64, Matrix{Float64}}:\n 5.0 -2.0 1.0\n -2.0 3.0 ⋅\n 1.0 ⋅ 9.0f0",
        B,
        "zeros",
    ),
    ("Rational{Int64}[4 -3//2 0; -3//2 1 1//8; 0 1//8 7]", A, ""),
    (
        "> q\n     [,1] [,2]\n[1,]    5   -2\n[2,]   -2    3\n[3,]    1    0\n     [,3]\n[1,]    1\n[2,]    0\n[3,]    9",
        B,
        "blocks",
    ),
    (
        "3 x 3 sparse Matrix of class \"dsCMatrix\"\n\n[1,]  5 -2 1\n[2,] -2  3 .\n[3,]  1  . 9",
        B,
        "zeros",
    ),
    ("q <- matrix(c(1L, -2L,\n  -2L, 6L), 2)", C, ""),
    ("rbind(c(1, -2), c(-2, 6))", C, ""),
    (
        "Out[2]//MatrixForm= {{4, -1.5`16., 0}, {-(3/2), 1, 1.25*^-1}, (* end *) {0, 1/\n 8, 7}}",
        A,
        "",
    ),
    (
        "Q := Matrix(2, 2, [[1, -2], [-2, 6]], datatype = anything):",
        C,
        "",
    ),
    ("<<1, -2> | <-2, 6>>", C, ""),
    ("[1   -2]\n[      ]\n[-2   6]", C, ""),
    ("matrix([1, -2], [-2, 6]);", C, ""),
    // Documents
    (
        "\\[ Q = \\begin{bmatrix*}[r] 4 & -\\dfrac32 & 0 \\\\ % one\n -1.5 & \\mathbf{1} & \\frac{1}{8} \\\\[1ex] 0 & 1.25 \\times 10^{-1} & \\phantom{-}7 \\end{bmatrix*}, \\]",
        A,
        "",
    ),
    (
        "\\begin{equation}\n-\\frac12 \\left( \\begin{array}{c|c} -2 & 4 \\\\ \\hline 4 & -12 \\end{array} \\right)\n\\end{equation}",
        C,
        "factor -1/2",
    ),
    (
        "\\begin{tabular}{lrr} & u & v \\\\ u & $1$ & $-2$ \\\\ v & $-2$ & $6$ \\end{tabular}",
        C,
        "row labels",
    ),
    ("1 & -2 \\\\ -2 & 6", C, ""),
    (
        "|   | u | v |\n|---|--:|--:|\n| **u** | 1 | −2 |\n| **v** | $-2$ | 6 |",
        C,
        "row labels",
    ),
    ("```\n| 1 | -2 |\n|---|---|\n| -2 | 6 |\n```", C, ""),
    (
        "    ⎛ 5 −2 1 ⎞\nQ = ⎜ − 2 3 0 ⎟ .\n    ⎝ 1 0 9 ⎠",
        B,
        "minus sign",
    ),
    (
        "Q =\n\u{f8eb}\n\u{f8ed}\n4 –3⁄2 0\n−1.5 1 ⅛\n0 ⅛ 7\n\u{f8f6}\n\u{f8f8}",
        A,
        "",
    ),
    ("(1 -2)\n(-2 6)", C, ""),
    (
        "\\begin{table}[ht]\n\\centering\n\\begin{tabular}{lrr}\n\\toprule\n{} & u & v \\\\ \\cmidrule(lr){2-3}\nu & 1 & -2 \\\\\nv & -2 & 6 \\\\\n\\bottomrule\n\\end{tabular}\n\\caption{Risk, $n = 2$}\\label{t}\n\\end{table}",
        C,
        "caption \"Risk",
    ),
    (
        "```json\n// saved\n{\"matrix\": [[1, -2], [-2, 6]]}\n```",
        C,
        "JSON",
    ),
    (
        "\\begin{tabular}{lrr} & 0 & 1 \\\\ \\textbf{0} & 1 & -2 \\\\ \\textbf{1} & -2 & 6 \\end{tabular}",
        C,
        "row labels",
    ),
    (",a,b,Notes\na,1,-2,seen\nb,-2,6,", C, "last column"),
    ("Q = 2×2\n\n     1    -2\n    -2     6", C, ""),
    (
        "Q = 2×2\n10³ ×\n  0.001 -0.002\n -0.002 0.006",
        C,
        "factor 1000",
    ),
    // Declarations
    (
        "#include <math.h>\nstatic const float q[2][2] = {\n  {1.0f, -2.f}, // one, two\n  {-4.0/2 /* , */, 6},\n};",
        C,
        "",
    ),
    ("double q[2][2] = {1, -2, -2, 6};", C, ""),
    (
        "std::array<std::array<int, 2>, 2> q{{{1, -2}, {-2, 6}}};",
        C,
        "",
    ),
    (
        "std::vector<std::vector<double>> q = {{1, -2}, {-2, 6}};",
        C,
        "",
    ),
    (
        "var q = new decimal[2, 2] { { 1m, -2m }, { -2m, 6.0m } };",
        C,
        "",
    ),
    (
        "double[][] q = new double[][] { new double[] {1d, -2}, new[] {-2, 6} };",
        C,
        "",
    ),
    (
        "pub const Q: [[f64; 2]; 2] = [[1_f64, -2.], [-2.0f64, 6.0]];",
        C,
        "",
    ),
    ("let q = vec![vec![1, -2], vec![-2, 6]];", C, ""),
    // Octave's files, and what only looks like triplets
    (
        "# Created by Octave\n# name: Q\n# type: sparse matrix\n# nnz: 3\n# rows: 3\n# columns: 3\n2 1 7\n1 2 7\n3 3 -1\n\n",
        "0 7 0; 7 0 0; 0 0 -1",
        "sparse",
    ),
    (
        "# name: Q\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n3\n4",
        "3 0; 0 4",
        "diagonal",
    ),
    (
        "# name: Q\n# type: matrix\n# rows: 2\n# columns: 2\n 1 -2\n -2 6",
        C,
        "",
    ),
    (
        "i,j,value\n1,1,2\n1,2,2\n2,2,5",
        "1 1 2; 1 2 2; 2 2 5",
        "column labels",
    ),
    (
        "[1 1 4; 1 2 0; 2 2 1]",
        "1 1 3; 1 2 1; 3 1 1",
        "not symmetric",
    ),
    (
        "1 2 4\n2 1 0\n2 2 1",
        "1 2 3; 2 1 1; 3 1 1",
        "not as triplets",
    ),
    // Forms
    ("x^2 - 4xy + 6y^2", C, "order x, y"),
    ("q(u, v) = (u - 2v)² + 2 v**2", C, "order u, v"),
    (
        "$4x_1^2 - 3x_{1}x_2 + x_2^2\n + \\frac{1}{4} x_2 x_3 + 7 x₃²$",
        A,
        "order x1, x2, x3",
    ),
    ("6*x[1]^2 + x[0]*(x[0] - 4*x[1])", C, "order x0, x1"),
    ("x1^2 + 2x3^2", "1 0 0; 0 0 0; 0 0 2", "such as x2"),
    ("xy", "0 1/2; 1/2 0", "order x, y"),
    // Matrix Market
    (
        "%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 4\n1 2 1\n2 1 3\n1 2 2\n2 2 6",
        "0 3; 3 6",
        "added up",
    ),
    (
        "%%MatrixMarket matrix array real general\n2 2\n1\n-2\n-2\n6",
        C,
        "",
    ),
    (
        "%%matrixmarket MATRIX Array Integer Symmetric\n% c\n3 3\n5\n-2\n1\n3\n0\n9",
        B,
        "",
    ),
    (
        "%%MatrixMarket matrix coordinate real general\n2 2 3\n2 2 6\n2 1 -4\n1 1 1",
        C,
        "not symmetric",
    ),
    (
        "%%MatrixMarket matrix coordinate real hermitian\n2 2 3\n1 1 1\n2 1 -2\n2 2 6",
        C,
        "",
    ),
    (
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1",
        "0 1; 1 0",
        "pattern",
    ),
    (
        "%%MatrixMarket matrix array real skew-symmetric\n2 2\n3",
        "0 0; 0 0",
        "skew",
    ),
];

/// A text that must be refused, and a part of the message.
pub const REFUSALS: &[(&str, &str)] = &[
    ("", "empty"),
    ("[]", "empty"),
    ("hello there", "no matrix"),
    ("Title\n1 2", "not square"),
    ("structure(c(1, 2, 2, 3), dim = c(1L, 4L))", "not square"),
    ("   0\n0  2", "one labelled entry or a triangle"),
    (
        "   (1,1)        2\n   (2,2)        3",
        "line 1, column 4: this lists the entries of a sparse matrix",
    ),
    (
        "<Compressed Sparse Row>\n  Coords\tValues\n  (0, 0)\t2",
        "sparse matrix",
    ),
    ("⎡1   ⎤\n⎢─  0⎥\n⎢2   ⎥\n⎣0  1⎦", "drawn over three lines"),
    ("1 2 3\n2 1 0\n3 0", "line 3, column 1: row 3 has 2 entries"),
    ("1 2\n3 4\n5 6", "not square"),
    ("[1, 2, 2, 1]", "not square"),
    (
        "1,,3\n2,1,0\n3,0,1",
        "line 1, column 3: the entry in row 1 and column 2 is empty",
    ),
    (",7,3\n7,1,0\n3,0,1", "is empty"),
    ("1 2\n2 1O", "line 2, column 3: \"1O\" is not a number"),
    ("1 x\nx 1", "\"x\" is not a number"),
    ("NaN NaN NaN\nNaN 1 2\nNaN 2 1", "not a finite number"),
    ("#N/A,1\n1,2", "#N/A"),
    ("1 .\n2 1", "\".\" is not a number"),
    ("1 -inf\n0 1", "inf"),
    ("[[1+2j, 0], [0, 1]]", "complex"),
    ("[1 pi; pi 1]", "rational"),
    ("[2^0.5 0; 0 1]", "rational"),
    ("[1 1/(2-2); 0 1]", "zero"),
    // Two readings
    ("1,234\t0\n0\t1", "two readings"),
    ("1,5;0.5\n0.5;1", "decimal comma"),
    ("1\t(2)\n(2)\t6", "two readings"),
    ("1\t2-Jan\n2-Jan\t6", "date"),
    ("1,1/2/2026\n1/2/2026,6", "date"),
    ("1 2-1\n2-1 6", "not a number"),
    ("1 2\n- 1", "row 2"),
    (",a,b\nb,1,2\na,3,4", "same order"),
    (",a,b,c\nb,1\nc,2,3", "diagonal"),
    (",a,b,Total\na,1,2,3\nb,2,1,3\nTotal,3,3,6", "totals"),
    ("a 1\nb 2 3\nc 4 x 5", "\"x\""),
    ("2\n⎛1 0⎞\n⎝0 1⎠", "row 1"),
    (
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1",
        "twice",
    ),
    ("A 1 2\nB 2 1\nC 3", "row 3"),
    ("[1 -2; -2 - 1]", "row 2"),
    ("a b\nb 1", "not a number"),
    ("1 ~2\n2 1", "not a number"),
    (
        "\\begin{pmatrix} a & b & c \\\\ b & 1 & 2 \\\\ c & 2 & 1 \\end{pmatrix}",
        "\"a\" is not a number",
    ),
    ("1 1 4\n2 1 -3\n2 2 1", "triplets"),
    ("0.0e+00,0.0e+00,4\n1,1,5\n2,2,6", "triplets"),
    ("i j x\n1 3 4\n2 3 5\n7 7 6", "sparse"),
    (",row,col,data\n0,0,1,4\n1,1,0,4", "sparse"),
    ("from,to,cov\n1,2,4\n1,3,-3\n2,3,1", "sparse"),
    ("1 1 4\n1 2 3\n2 1 3\n2 2 1", "triplets"),
    ("b,a,name\n2,1,a\n3,2,b", "same order"),
    (
        "A = [1 2; 2 1]\nB = [3 4; 4 3]",
        "line 2, column 1: the input holds more than one matrix",
    ),
    (
        "# name: n\n# type: scalar\n2\n# name: Q\n# type: matrix\n1 0\n0 1",
        "several variables",
    ),
    (
        "# name: Q\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 1 1",
        "cut off",
    ),
    ("Q = 3×3\n1 0\n0 1", "cut off"),
    ("Q = 2×2\n103 ×\n1 0\n0 1", "not a number"),
    // Formats that are not read
    (
        "{\"a\":{\"a\":1,\"b\":2},\"b\":{\"a\":2,\"b\":1}}",
        "pandas",
    ),
    (
        "{\"columns\":[0,1],\"index\":[0,1],\"data\":[[1,2],[2,1]]}",
        "pandas",
    ),
    ("[{\"a\":1,\"b\":2},{\"a\":2,\"b\":1}]", "pandas"),
    ("<table>\n<tr><td>1</td></tr>\n</table>", "HTML"),
    ("{\"matrix\": [[1]],}", "trailing comma"),
    ("{\"Q\": [[1]]}", "no field \"matrix\""),
    // Code that changes the entries
    ("double q[2][2] = {{1, 1/2}, {1/2, 1}};", "1/2 is 0"),
    ("int q[2][2] = {{1, 0.5}, {0.5, 1}};", "would round"),
    ("int q[1][1] = {{010}};", "octal"),
    ("int q[2][2] = {{1}, {2, 3}};", "row 1"),
    ("int q[3][3] = {{1, 2}, {2, 3}};", "size of 3"),
    ("int q[][][] = {{{1, 2}}, {{2}, {3}}};", "dimensions"),
    ("int q[1][1] = {{1}};\nq[0][0] = 2;", "could change"),
    ("np.array([[2^3]])", "no power"),
    ("inv([1 2; 2 1])", "before the matrix"),
    ("inv([\n1 2\n2 1\n])", "before the matrix"),
    ("1 + 2 * [1 2; 2 1]", "before the matrix"),
    ("Symmetric([1 2; 0 1])", "before the matrix"),
    ("[1 2; 2 1]^2", "after the matrix"),
    ("[1 2; 2 1] / 2 - 1", "after the matrix"),
    ("q = [1 2; 2 1]\nq(1, 1) = 5", "after the matrix"),
    (
        "\\begin{pmatrix} 1 & 2 \\\\ 2 & 1 \\end{pmatrix}^{-1}",
        "after the matrix",
    ),
    (
        "I - \\begin{pmatrix} 1 & 2 \\\\ 2 & 1 \\end{pmatrix}",
        "before the matrix",
    ),
    ("\\begin{pmatrix} 1\\frac12 \\end{pmatrix}", "not a number"),
    ("np.array([[1, 1//2], [1//2, 1]])", "rounds down"),
    ("np.array([[1, 0.5], [0.5, 1]], dtype=int)", "would round"),
    ("[[int(1.5)]]", "would round"),
    (
        "Matrix([[0, 1], [1, 0]], shape = antisymmetric)",
        "could change",
    ),
    ("Matrix([[1], [2, 3]])", "row 1"),
    ("matrix(c(1, 2), 2, 2)", "not square"),
    ("[[[1, 0], [0, 1]]]", "dimensions"),
    ("x^2 + y^2 - 1", "constant term"),
    ("x2 - 3xy + y2", "linear term"),
    ("x^2 y + y^2", "degree"),
    ("x^2 + y^2 = 1", "out of place"),
    // Cut off
    ("[[1. 0. ... 0.]\n ...\n [0. 0. ... 1.]]", "truncated"),
    ("9×9 Matrix{Int64}:\n 1 … 0\n ⋮ ⋱ ⋮\n 0 … 1", "truncated"),
    (
        "\\begin{pmatrix} 1 & \\cdots \\\\ \\vdots & 1 \\end{pmatrix}",
        "truncated",
    ),
    ("3×3 Matrix{Int64}:\n 1 0\n 0 1", "cut off"),
    ("[[1, 2], [2, 1]", "never closed"),
    ("Columns 1 through 2\n1 2\n2 1\nColumn 4\n1\n2", "column 3"),
    (
        "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2",
        "cut off",
    ),
    (
        "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0",
        "real",
    ),
    (
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1",
        "from 1 to 2",
    ),
    ("3#1,2,3", "6 entries"),
    (
        "%%MatrixMarket matrix array real general\n1 1\n1.0-100",
        "not a number",
    ),
    ("a,b\n1,2", "not square"),
    // Limits
    ("1e20000", "limit"),
    ("1e-99999999999999999999999", "limit"),
    ("[9^9999999]", "limit"),
    ("10001#1", "limit"),
    ("x1^2 + x10001^2", "limit"),
    (
        "%%MatrixMarket matrix array real general\n99999999999999999999999 1\n1",
        "limit",
    ),
];

#[test]
fn reads_what_tools_write() {
    let fault = |&(text, expected, note): &(&str, &str, &str)| {
        let reading = read_matrix(text);
        let is_right = reading.as_ref().is_ok_and(|reading| {
            let notes = reading.notes.join(" ");
            reading.matrix == matrix(expected)
                && notes.contains(note)
                && notes.is_empty() == note.is_empty()
        });
        (!is_right).then(|| format!("{text:?}: {reading:?}"))
    };
    let faults: Vec<_> = SAMPLES.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn refuses_with_the_cause() {
    let fault = |&(text, cause): &(&str, &str)| match read_matrix(text) {
        Err(error) if error.to_string().contains(cause) => None,
        other => Some(format!("{text:?}: {other:?}")),
    };
    let faults: Vec<_> = REFUSALS.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for &(text, expected, _) in SAMPLES {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let variants: [Vec<u8>; 6] = [
            marked.clone().into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "  \n").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked
                .chars()
                .flat_map(|character| u32::from(character).to_le_bytes())
                .collect(),
        ];
        for bytes in variants {
            assert_eq!(
                read_matrix(&bytes).map(|reading| reading.matrix),
                Ok(matrix(expected)),
                "{text:?}"
            );
        }
    }
    let windows = read_matrix(b";\xd6l;Zinn\n\xd6l;1;\x962\nZinn;\x962;6").unwrap();
    assert!(windows.matrix == matrix(C) && windows.notes[0].contains("Windows-1252"));
}

#[test]
fn labels_may_be_in_an_east_asian_code_page() {
    // In GBK the first label starts with the ½ of Windows-1252. In Shift JIS the labels end in \ and in |.
    for [first, second] in [[&b"\xbd\xf0"[..], b"\xcd\xad"], [b"\x95\x5c", b"\x83\x7c"]] {
        let text = [
            b",", first, b",", second, b"\n", first, b",1,-2\n", second, b",-2,6",
        ]
        .concat();
        let reading = read_matrix(text).unwrap();
        assert!(reading.matrix == matrix(C) && reading.notes[0].contains("East Asian"));
    }
    assert_eq!(
        read_matrix(b"[1 \x96\xbd; \x96\xbd 1]").unwrap().matrix,
        matrix("1 -1/2; -1/2 1")
    );
}

#[test]
fn limits_hold_at_their_edge() {
    let nested = |depth| format!("[{}1{}]", "(".repeat(depth), ")".repeat(depth));
    assert!(read_matrix(nested(60)).is_ok() && read_matrix("7".repeat(20_000)).is_ok());
    let heavy_row = "1e19999 ".repeat(100) + "\n";
    for text in [
        nested(65),
        "[".repeat(100_000),
        "7".repeat(20_001),
        "1 ".repeat(10_001),
        heavy_row.repeat(100),
    ] {
        assert!(
            read_matrix(&text).unwrap_err().cause().contains("limit"),
            "{}",
            &text[..20]
        );
    }
}
