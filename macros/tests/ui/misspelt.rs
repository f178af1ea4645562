ringback_macros::spec!("
Lamp DEFINITIONS ::= BEGIN
Seconds ::= INTEGER (1..9)
Order ::= SEQUENCE { lit Secnods }
END
");

ringback_macros::spec!(colours = "enum Colour: 8 bits { 1 red; 1 green; _ reserved }");

fn main() {}
