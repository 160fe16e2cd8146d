//! No input makes the readers of JSON and SDPA programs panic, and no program is empty.
#![no_main]

use orthant::{Cone, Form, read_program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (cone, form) in [
        (None, None),
        (Some(Cone::Copositive), Some(Form::Primal)),
        (Some(Cone::Copositive), None),
    ] {
        if let Ok(reading) = read_program(bytes, cone, form) {
            assert!(reading.program.order() > 0);
        }
    }
});
