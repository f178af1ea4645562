//! `cargo regen`: rewrites `generated/` from `specs/`.

fn main() -> Result<(), ringback_codegen::Error> {
    ringback_regen::builder().out_dir(ringback_regen::checked_in()).generate()
}
