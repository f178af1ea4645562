//! From a record of `decode --json`, or a bare value, to octets.

use ringback_interpreter::{Type, Value};
use ringback_trace::{Formats, Protocol, Record};

use crate::types::{Failure, Specs};

pub(super) struct Encoder<'s> {
    ty: Type<'s>,
    /// The key of the message in a record.
    key: &'static str,
    /// For IUP and ISUP, the type of a message that has no label or circuit.
    unlabelled: Option<Type<'s>>,
}

impl<'s> Encoder<'s> {
    pub(super) fn new(
        specs: &'s Specs,
        formats: &'s Formats,
        protocol: Option<Protocol>,
    ) -> Result<Self, Failure> {
        if let Some(ty) = specs.own_type()? {
            return Ok(Self { ty, key: "value", unlabelled: None });
        }
        let protocol = protocol.expect("the arguments have either `--as` or `--type`");
        if protocol.is_transport() {
            let name = protocol.name();
            return Err(Failure::Usage(format!(
                "a record has no {name} header to encode: give the protocol inside it"
            )));
        }
        let ty = formats.message_type(protocol).map_err(Failure::Specs)?;
        Ok(Self { ty, key: protocol.name(), unlabelled: formats.unlabelled_type(protocol) })
    }

    /// A type may have fields that are named as a record's keys are. So what has the shape of a
    /// record is tried as one first, and then as a bare value.
    pub(super) fn encode(&self, value: &Value) -> Result<Vec<u8>, String> {
        let Value::Map(entries) = value else { return self.bare(value) };
        let mut others = entries
            .iter()
            .filter(|(key, _)| key != "offset" && !Record::REMARKS.contains(&key.as_ref()));
        let as_record = match (others.next(), others.next(), value.get("fault")) {
            (Some((key, message)), None, _) if key == self.key => self.bare(message),
            (Some((key, _)), None, _) if self.key != "value" && is_protocol(key) => {
                Err(format!("this record is of `{key}`, not `{}`", self.key))
            }
            (None, _, Some(Value::Text(fault))) => {
                Err(format!("this record has no message, only the fault: {fault}"))
            }
            _ => return self.bare(value),
        };
        as_record.or_else(|fault| match self.ty.encode(value) {
            Ok(octets) => Ok(octets),
            // The type has a field with this key, so that is what the key most likely means.
            Err(error) if entries.len() == 1 && !error.path().is_empty() => Err(error.to_string()),
            Err(_) => Err(fault),
        })
    }

    fn bare(&self, value: &Value) -> Result<Vec<u8>, String> {
        let encoded = match (&self.unlabelled, value.get("message"), value) {
            (Some(ty), Some(message), Value::Map(entries)) if entries.len() == 1 => {
                ty.encode(message)
            }
            _ => self.ty.encode(value),
        };
        encoded.map_err(|error| error.to_string())
    }
}

fn is_protocol(key: &str) -> bool {
    Protocol::ALL.iter().any(|protocol| protocol.name() == key)
}
