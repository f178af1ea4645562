//! The bundled messages that `--layer` or `--amend` changes.

use clap::ValueEnum;
use ringback_interpreter::Type;

use crate::protocol::Protocol;
use crate::types::{Failure, Specs};

/// Each is interpreted, with the user's types inside it.
pub(super) struct Layers<'s>(Vec<(&'static str, Type<'s>)>);

impl<'s> Layers<'s> {
    pub(super) fn new(specs: &'s Specs) -> Result<Self, Failure> {
        let names = Protocol::value_variants()
            .iter()
            .map(|protocol| (protocol.key(), protocol.type_name()));
        let names = names.chain([("m3ua", "m3ua.ProtocolData")]);
        let types = names.map(|(key, name)| Ok((key, specs.bundled_type(name)?)));
        types.collect::<Result<_, _>>().map(Self)
    }

    /// The type of the messages that stand under `key` in a record.
    pub(super) fn get(&self, key: &str) -> Option<&Type<'s>> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, ty)| ty)
    }
}
