//! No input makes the matrix reader panic, and a small matrix survives being written and read again.
#![no_main]

use orthant::{Format, read_matrix, write_matrix};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(reading) = read_matrix(bytes) else {
        return;
    };
    if reading.matrix.order() > 8 {
        return;
    }
    for format in [
        Format::Plain,
        Format::Csv,
        Format::Numpy,
        Format::Latex,
        Format::Form,
    ] {
        let text = write_matrix(&reading.matrix, format);
        // A symmetric part or a common factor can take an entry past the limit on digits.
        if text.len() < 20_000 {
            assert_eq!(
                read_matrix(&text).map(|again| again.matrix).as_ref(),
                Ok(&reading.matrix)
            );
        }
    }
});
