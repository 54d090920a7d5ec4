#![no_main]

libfuzzer_sys::fuzz_target!(
    // The fuzzer's own hook would end the run at a panic that the program catches. Any other still ends it.
    init: std::panic::set_hook(Box::new(|_| {})),
    |bytes: &[u8]| tariffc::fuzzing::documents(bytes)
);
