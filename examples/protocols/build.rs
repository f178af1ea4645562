use ringback_codegen::{Builder, Error};

const SPECS: [&str; 5] = ["diameter.spec", "gtpv2.spec", "nas.spec", "smpp.spec", "sms.spec"];

fn main() -> Result<(), Error> {
    SPECS.into_iter().fold(Builder::new(), Builder::spec).generate()
}
