#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    _ = ringback_fuzz_grammars::amendment(input);
});
