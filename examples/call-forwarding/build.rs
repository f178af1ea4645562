fn main() -> Result<(), ringback_codegen::Error> {
    ringback_codegen::Builder::new().spec("specs").generate()
}
