//! The byte vectors of the corpus: FACILITY messages with their expected fields.

use ringback_protocols::dss1::q931::{Element, Facility, Message};
use ringback_runtime::Decode;

use crate::{Fields, corpus_rows, parse_fields};

/// One row.
pub struct Vector {
    /// The table that it is in.
    pub table: &'static str,
    /// Its name.
    pub name: String,
    /// `dss1` or `qsig`.
    pub protocol: String,
    /// The whole message.
    pub octets: Vec<u8>,
    /// What was encoded.
    pub fields: Fields,
    /// For a disputed row, what the dispute is.
    pub note: String,
}

impl Vector {
    /// What follows the protocol profile in the message's Facility element.
    ///
    /// # Panics
    ///
    /// If the message does not decode, or has no such element.
    pub fn facility(&self) -> &[u8] {
        let message =
            Message::decode(&self.octets).unwrap_or_else(|error| panic!("{}: {error}", self.name));
        let contents = message.elements.iter().find_map(|element| match element {
            Element::Facility(Facility::RemoteOperations(contents)) if self.protocol == "dss1" => {
                contents.octets()
            }
            Element::Facility(Facility::NetworkingExtensions(contents))
                if self.protocol == "qsig" =>
            {
                contents.octets()
            }
            _ => None,
        });
        contents.unwrap_or_else(|| panic!("{} has no Facility of its protocol", self.name))
    }
}

/// Every row of every table.
pub fn vectors() -> Vec<Vector> {
    let rows = |table| {
        corpus_rows(&format!("vectors/{table}.tsv")).into_iter().map(move |row| Vector {
            table,
            name: row[0].clone(),
            protocol: row[1].clone(),
            octets: hex::decode(&row[2]).expect("the third column is hex"),
            fields: parse_fields(&row[3]),
            note: row.get(4).cloned().unwrap_or_default(),
        })
    };
    ["dss1", "qsig", "ber-variants", "field", "disputed"].into_iter().flat_map(rows).collect()
}
