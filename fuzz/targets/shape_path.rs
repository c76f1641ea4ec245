#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stillplot::fuzzing::shape_path(bytes));
