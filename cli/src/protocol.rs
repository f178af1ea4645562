//! The bundled protocols, as `--as` names them.

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Protocol {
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
}

impl Protocol {
    /// The key of its messages in a record.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Q931 => "q931",
            Self::Isup => "isup",
            Self::Sccp => "sccp",
            Self::Tcap => "tcap",
            Self::Mtp3 => "mtp3",
            Self::Iup => "iup",
            Self::Dpnss => "dpnss",
        }
    }

    /// The type of its messages in the bundled specs.
    pub(crate) fn type_name(self) -> &'static str {
        match self {
            Self::Q931 => "q931.Message",
            Self::Isup => "isup.CircuitMessage",
            Self::Sccp => "sccp.Message",
            Self::Tcap => "TCAP-Call-Completion.Message",
            Self::Mtp3 => "mtp3.Message",
            Self::Iup => "iup/messages.Frame",
            Self::Dpnss => "dpnss.Message",
        }
    }
}
