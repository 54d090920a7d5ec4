#![no_main]

use std::sync::Once;

static HOOK: Once = Once::new();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The fuzzer's own hook would end the run at a panic that the program catches.
    HOOK.call_once(tariffc::fuzzing::keep_quiet_about_damaged_pdfs);
    tariffc::fuzzing::documents(bytes);
});
