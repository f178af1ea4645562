//! An IUP frame in a few words.

use ringback_protocols::iup::dpnss::{self, InformationString};
use ringback_protocols::iup::messages::{Information, Message, ProtocolRequest};
use ringback_protocols::ss7::mtp3::{self, UserPart};
use ringback_runtime::Decode;

use crate::describe::{MALFORMED, isup, spelled};

pub(crate) fn describe(octets: &[u8]) -> String {
    let frame = match mtp3::Message::decode(octets).map(|it| it.user_part) {
        Ok(UserPart::Iup(frame)) => frame.get().ok(),
        _ => None,
    };
    frame.map_or(MALFORMED.to_owned(), |it| iup(it.message))
}

pub(super) fn iup(message: Message) -> String {
    let details = match message {
        Message::Iam(it) | Message::Ifam(it) => {
            let (called, shp) = (it.called_address, it.service_handling.code());
            let mut words = format!("to {}", called.digits);
            if shp != 0 {
                words += &format!(" SHP {shp}");
            }
            if called.protocol_request != ProtocolRequest::NotRequested {
                words += &format!(" PRI {}", called.protocol_request.code());
            }
            words
        }
        Message::Sam(it) | Message::Fam(it) => it.digits.to_string(),
        Message::Cna(it) => spelled(&it.reason),
        Message::Rel(it) => it.reason.as_ref().map(spelled).unwrap_or_default(),
        Message::Aci(it) => match it.contained {
            Information::None => format!("asks {}", spelled(&it.requested)),
            Information::CalledLineAndCategory(_) => "type 8".to_owned(),
            contained => format!("gives {}", spelled(&contained.kind())),
        },
        Message::Ocm(it) => format!("{} {}", spelled(&it.condition), spelled(&it.qualifier)),
        Message::Need(it) => it.data.get().map_or(MALFORMED.to_owned(), dpnss),
        Message::Eim(it) => it.message.get().map_or(MALFORMED.to_owned(), isup),
        Message::Eism(it) => {
            let place = if it.segmentation.first { "first" } else { "next" };
            format!("{place}, {} to come", it.segmentation.remaining)
        }
        _ => String::new(),
    };
    format!("{} {details}", spelled(&message.kind())).trim_end().to_owned()
}

/// Leaves out the line's category and number, which every message of a service has.
pub(super) fn dpnss(message: dpnss::Message) -> String {
    use dpnss::Identifier::{ClcNet, ClcOrd, OliCli};
    use dpnss::Message::*;

    let mut words = vec![spelled(&message.kind())];
    let strings = match message {
        IsrmC(it) | IsrmI(it) => it.selection.strings,
        Ccm(it) | Nim(it) | Nam(it) | EemC(it) | EemI(it) => it.strings,
        Crm(it) => {
            words.push(spelled(&it.clearing_cause));
            it.strings
        }
        _ => Default::default(),
    };
    words.extend(strings.iter().filter_map(|string| match string {
        InformationString::VoiceMessaging(it) => Some(format!("NSI {}", control(it.control))),
        InformationString::General(it) if !matches!(it.identifier, ClcOrd | ClcNet | OliCli) => {
            Some(spelled(&it.identifier))
        }
        _ => None,
    }));
    words.join(" ")
}

pub(super) fn control(control: dpnss::LineControl) -> String {
    format!("{} {}", spelled(&control.kind()), spelled(&control))
}
