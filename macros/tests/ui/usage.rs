ringback_macros::spec!(42);
ringback_macros::include_spec!();
ringback_macros::include_spec!(lamp = "Lamp.asn");

fn main() {}
