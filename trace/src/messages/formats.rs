//! The types that messages are read as: generated ones, or the specs themselves where a variant, an
//! amendment or a layer of the user's changes them.

use std::sync::OnceLock;

use ringback_interpreter::{Error, Spec, SpecBuilder, Type, Value};
use ringback_protocols::capture::q931_segments;
use ringback_protocols::dss1::q931;
use ringback_protocols::iup::{dpnss, messages as iup};
use ringback_protocols::ss7::{
    bicc, isup, m3ua, mtp3, mtp3_management, sccp, sua, tcap_call_completion as tcap, tcap_dialogue,
};
use ringback_runtime::layout::Carried;
use ringback_runtime::{Decode, ErrorKind};
use ringback_specs::variants;
use serde::{Serialize, Serializer};

/// What some octets start with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// DSS1 or QSIG, from the protocol discriminator.
    Q931,
    /// From the circuit identification code.
    Isup,
    /// From the message type.
    Sccp,
    /// From the message's tag.
    Tcap,
    /// From the service information octet.
    Mtp3,
    /// From the label, or from the header after it.
    Iup,
    /// From the octet with the message's group and type.
    Dpnss,
    /// From the call instance code.
    Bicc,
    /// Q.931 in its frame, from the address.
    Lapd,
    /// MTP3 in its signal unit, from the backward sequence number.
    Mtp2,
    /// A DATA message, from the version.
    M3ua,
}

impl Protocol {
    /// Each of them.
    pub const ALL: &'static [Self] = &[
        Self::Q931,
        Self::Isup,
        Self::Sccp,
        Self::Tcap,
        Self::Mtp3,
        Self::Iup,
        Self::Dpnss,
        Self::Bicc,
        Self::Lapd,
        Self::Mtp2,
        Self::M3ua,
    ];

    /// Its name in lower case, such as `q931`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lapd => "lapd",
            Self::Mtp2 => "mtp2",
            _ => self.format().key(),
        }
    }

    /// Whether its records hold only the message that it carries, and not its own header.
    #[doc(hidden)]
    pub fn is_transport(self) -> bool {
        matches!(self, Self::Lapd | Self::Mtp2 | Self::M3ua)
    }

    pub(crate) fn format(self) -> Format {
        match self {
            Self::Q931 | Self::Lapd => Format::Q931,
            Self::Isup => Format::Isup,
            Self::Sccp => Format::Sccp,
            Self::Tcap => Format::Tcap,
            Self::Mtp3 | Self::Mtp2 => Format::Mtp3,
            Self::Iup => Format::Iup,
            Self::Dpnss => Format::Dpnss,
            Self::Bicc => Format::Bicc,
            Self::M3ua => Format::M3ua,
        }
    }
}

/// Whose SS7 it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// ITU-T's, with point codes of 14 bits.
    Itu,
    /// North America's, with point codes of 24 bits and its own SCCP addresses and ISUP.
    Ansi,
    /// China's, with point codes of 24 bits.
    China,
    /// Japan's, with point codes of 16 bits.
    Japan,
}

impl Variant {
    /// Each of them.
    pub const ALL: &'static [Self] = &[Self::Itu, Self::Ansi, Self::China, Self::Japan];

    /// Its name in lower case, such as `ansi`.
    pub fn name(self) -> &'static str {
        self.name_and_amendment().0
    }

    fn name_and_amendment(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Itu => ("itu", None),
            Self::Ansi => ("ansi", Some(variants::ANSI)),
            Self::China => ("china", Some(variants::CHINA)),
            Self::Japan => ("japan", Some(variants::JAPAN)),
        }
    }
}

/// A part of the bundled protocols that a type of the user's may take the place of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// A TCAP message.
    Tcap,
    /// The data of any SCCP message, also on a connection.
    Sccp,
    /// Each component of a Facility element.
    Facility,
}

impl Layer {
    /// The bundled types that it replaces.
    fn declared(self) -> Vec<&'static str> {
        match self {
            Self::Tcap => vec![Format::Tcap.type_name()],
            Self::Sccp => vec![Format::Tcap.type_name(), Format::UserData.type_name()],
            Self::Facility => vec!["DSS1-Components.Component", "QSIG-Components.FacilityItem"],
        }
    }
}

/// The amendments for what real equipment does against its standard. Each comes with the fault that
/// it may cure, and its first reason is the warning for a message that needs it.
pub(super) static DEPARTURES: [(ErrorKind, &str); 2] = [
    (ErrorKind::OutOfRange, variants::UNKNOWN_SCHEME),
    (ErrorKind::Missing, variants::EMPTY_RESULT),
];

/// One reading of the bundled specs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Dialect {
    pub(super) variant: Variant,
    /// A place in [`DEPARTURES`].
    pub(super) departure: Option<usize>,
}

/// Imports each module that has a [`Format`], so that no other is loaded.
const IMPORTS: &str = "use ss7.m3ua use ss7.sua use iup.dpnss use TCAP-Dialogue";

/// The formats that a [`Reader`](crate::Reader) knows. The default is the bundled ones as they are.
#[derive(Debug, Default)]
pub struct Formats<'s> {
    pub(super) variant: Option<Variant>,
    amendments: Option<SpecBuilder>,
    layers: Vec<(Layer, Type<'s>)>,
    /// By variant and departure. Each is loaded when it is first needed.
    specs: [[OnceLock<Result<Spec, Error>>; DEPARTURES.len() + 1]; Variant::ALL.len()],
}

impl<'s> Formats<'s> {
    /// Reads SS7 as this variant. Without it, SS7 is ITU's, and a message that reads only as another
    /// variant is a fault that names that variant.
    #[must_use]
    pub fn variant(self, variant: Variant) -> Self {
        Self { variant: Some(variant), ..self }
    }

    /// Reads the bundled specs with the amendments that `builder` has.
    #[must_use]
    pub fn amended(self, builder: SpecBuilder) -> Self {
        Self { amendments: Some(builder), specs: Default::default(), ..self }
    }

    /// Reads `layer` as the type `instead`.
    #[must_use]
    pub fn layer(mut self, layer: Layer, instead: Type<'s>) -> Self {
        self.layers.push((layer, instead));
        self
    }

    /// Fails if the amendments do not apply. Each message would otherwise have that fault.
    pub fn check(&self) -> Result<(), &Error> {
        self.amendments.iter().try_for_each(|_| self.spec(self.dialect()).map(drop))
    }

    /// The type of the message in a record of `protocol`, to encode it with.
    #[doc(hidden)]
    pub fn message_type(&self, protocol: Protocol) -> Result<Type<'_>, String> {
        self.find(protocol.format(), self.dialect())
    }

    /// The type of `message` in a record of IUP without a label, or of ISUP without a circuit.
    #[doc(hidden)]
    pub fn unlabelled_type(&self, protocol: Protocol) -> Option<Type<'_>> {
        let format = match protocol {
            Protocol::Iup => Format::IupMessage,
            Protocol::Isup => Format::IsupMessage,
            _ => return None,
        };
        self.find(format, self.dialect()).ok()
    }

    pub(super) fn dialect(&self) -> Dialect {
        Dialect { variant: self.variant.unwrap_or(Variant::Itu), departure: None }
    }

    /// Whether generated code reads `format` as `dialect` has it.
    pub(super) fn is_generated(&self, format: Format, dialect: Dialect) -> bool {
        let is_plain =
            self.amendments.is_none() && self.layers.is_empty() && dialect.departure.is_none();
        format == Format::Q931Segment
            || (is_plain && (dialect.variant == Variant::Itu || !format.has_variants()))
    }

    pub(super) fn has_layer(&self, layer: Layer) -> bool {
        self.layers.iter().any(|(replaced, _)| *replaced == layer)
    }

    fn spec(&self, dialect: Dialect) -> Result<&Spec, &Error> {
        let load = || {
            let texts = [
                ("formats.spec", Some(IMPORTS)),
                ("variant.amend", dialect.variant.name_and_amendment().1),
                ("departure.amend", dialect.departure.map(|place| DEPARTURES[place].1)),
            ];
            let texts = texts.into_iter().filter_map(|(name, text)| Some((name, text?)));
            // The user may amend any module. A variant's messages do not suit the services' tables.
            let builder = match self.amendments.clone().map(SpecBuilder::bundled_specs) {
                Some(builder) if dialect.variant != Variant::Itu || dialect.departure.is_some() => {
                    builder.keep_going(true)
                }
                builder => builder.unwrap_or_default(),
            };
            texts.fold(builder, |builder, (name, text)| builder.spec_text(name, text)).load()
        };
        let departure = dialect.departure.map_or(0, |place| place + 1);
        self.specs[dialect.variant as usize][departure].get_or_init(load).as_ref()
    }

    pub(super) fn declared(&self, name: &str, dialect: Dialect) -> Result<Type<'_>, String> {
        self.spec(dialect).map_err(Error::to_string)?.find(name).map_err(|error| error.to_string())
    }

    /// The type of `format`, with the user's layers in it or in its place.
    pub(super) fn find(&self, format: Format, dialect: Dialect) -> Result<Type<'_>, String> {
        let (mut ty, mut replacement) = (self.declared(format.type_name(), dialect)?, None);
        for (layer, instead) in &self.layers {
            for declared in layer.declared() {
                replacement =
                    (declared == format.type_name()).then(|| instead.clone()).or(replacement);
                ty = ty.carrying(&self.declared(declared, dialect)?, instead.clone());
            }
        }
        Ok(replacement.unwrap_or(ty))
    }
}

/// Ties a generated type to its [`Format`].
pub(super) trait HasFormat {
    const FORMAT: Format;
}

macro_rules! formats {
    ($($format:ident: $key:literal, $name:literal, $ty:ty;)*) => {
        /// A type of the bundled specs that a record may show.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Format { $($format),* }

        $(impl HasFormat for $ty { const FORMAT: Format = Format::$format; })*

        impl Format {
            /// The key of its values in a record.
            pub(crate) fn key(self) -> &'static str {
                match self { $(Self::$format => $key),* }
            }

            pub(super) fn type_name(self) -> &'static str {
                match self { $(Self::$format => $name),* }
            }

            fn serialize<S: Serializer>(self, octets: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
                match self { $(Self::$format => Carried::<$ty>::from_octets(octets).serialize(serializer)),* }
            }
        }
    };
}

formats! {
    Q931: "q931", "dss1/q931.Message", q931::Message<'_>;
    Q931Segment: "q931_segment", "q931_segments.Segment", q931_segments::Segment<'_>;
    Mtp3: "mtp3", "mtp3.Message", mtp3::Message<'_>;
    M3ua: "m3ua", "m3ua.ProtocolData", m3ua::ProtocolData<'_>;
    Management: "management", "mtp3_management.Message", mtp3_management::Message<'_>;
    Maintenance: "management", "mtp3_management.Maintenance", mtp3_management::Maintenance<'_>;
    Isup: "isup", "isup.CircuitMessage", isup::CircuitMessage<'_>;
    IsupMessage: "isup", "isup.Message", isup::Message<'_>;
    Bicc: "bicc", "bicc.Message", bicc::Message<'_>;
    Sccp: "sccp", "sccp.Message", sccp::Message<'_>;
    SccpManagement: "management", "sccp.Management", sccp::Management<'_>;
    TitleDigits: "digits", "sccp.ImpliedDigits", sccp::ImpliedDigits<'_>;
    UserData: "data", "sccp.UserData", sccp::UserData<'_>;
    Sua: "sua", "sua.Message", sua::Message<'_>;
    Tcap: "tcap", "TCAP-Call-Completion.Message", tcap::Message<'_>;
    Dialogue: "dialogue", "TCAP-Dialogue.DialoguePDU", tcap_dialogue::DialoguePdu<'_>;
    UniDialogue: "dialogue", "TCAP-Dialogue.UniDialoguePDU", tcap_dialogue::UniDialoguePdu<'_>;
    Iup: "iup", "iup/messages.Frame", iup::Frame<'_>;
    IupMessage: "iup", "iup/messages.Message", iup::Message<'_>;
    Dpnss: "dpnss", "dpnss.Message", dpnss::Message<'_>;
}

impl Format {
    pub(super) fn has_variants(self) -> bool {
        use Format::*;
        matches!(
            self,
            Mtp3 | M3ua | Management | Maintenance | Isup | IsupMessage | Sccp | SccpManagement
        )
    }

    /// Documents quote IUP both with and without its label. The reading that fits better is taken.
    pub(crate) fn of_bare_iup(octets: &[u8]) -> Self {
        let fit = |octets: &[u8]| {
            let kind = iup::MessageKind::decode_prefix(octets);
            let is_known = kind.is_ok_and(|(kind, _)| !matches!(kind, iup::MessageKind::Other(_)));
            (is_known, iup::Message::decode(octets).is_ok())
        };
        let after_label = iup::Label::decode_prefix(octets).map_or(&[][..], |(_, rest)| rest);
        if fit(after_label) >= fit(octets) { Self::Iup } else { Self::IupMessage }
    }
}

/// One value in a record.
#[derive(Debug)]
pub(crate) enum Body<'s> {
    /// It is decoded each time that it is serialized.
    Generated(Format, Vec<u8>),
    Interpreted(Value<'s>),
    Json(serde_json::Value),
    /// A map with one entry.
    Under(&'static str, Box<Self>),
}

impl Serialize for Body<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Generated(format, octets) => format.serialize(octets, serializer),
            Self::Interpreted(value) => value.serialize(serializer),
            Self::Json(value) => value.serialize(serializer),
            Self::Under(key, body) => serializer.collect_map([(key, body)]),
        }
    }
}
