//! No input makes the reader of a cone's generators panic, and they all have one length.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(vectors) = orthant::read_vectors(bytes) {
        assert!(
            !vectors[0].is_empty()
                && vectors
                    .iter()
                    .all(|vector| vector.len() == vectors[0].len())
        );
    }
});
