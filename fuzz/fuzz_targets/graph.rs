//! No input makes the graph reader panic, and no graph is empty.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(reading) = orthant::read_graph(bytes) {
        assert!(reading.graph.order() > 0);
    }
});
