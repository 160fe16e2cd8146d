//! No input after NumPy's magic string makes the reader panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = orthant::read_matrix([b"\x93NUMPY", bytes].concat());
});
