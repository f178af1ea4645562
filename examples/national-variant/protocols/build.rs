fn main() -> Result<(), ringback_codegen::Error> {
    ringback_codegen::Builder::new()
        .bundled_specs()
        .amend("national.amend")
        .feature_per_folder(true)
        .generate()
}
