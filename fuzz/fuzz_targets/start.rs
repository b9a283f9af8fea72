//! Any bytes at the start of a file are recognised alike at any read size, or refused in plain text.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else { return };
    // Compressed data can hold more than there is time to read, and has a target of its own.
    if !matches!(body, [0x1f | 0xfd | 0x28, ..] | [b'B', b'Z', ..] | [_, 0x2a, 0x4d, ..]) {
        let [first, second] = [common::whole(body), common::trickle(body, choice)]
            .map(|input| common::outcome(&common::each_base(), input).ok());
        assert_eq!(first, second);
    }
});
