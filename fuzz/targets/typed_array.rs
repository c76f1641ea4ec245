#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stillplot::fuzzing::typed_array(bytes));
