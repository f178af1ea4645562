//! Which word each message is.

use ringback_protocols::iup::dpnss;
use ringback_protocols::iup::exclusions::{Handling, message_handling};
use ringback_protocols::iup::messages::{
    Information, Message, Reason, ScpContents, SimContents, Treatment,
};
use ringback_protocols::iup::release_reasons::implied_reason;
use ringback_protocols::iup::signals::Signal;
use ringback_protocols::ss7::isup::MessageKind as Isup;

use super::circuit::{Circuit, Input};
use super::messages::append;

/// `None` for a message that concerns no call.
pub(super) fn received(message: &Message) -> Option<Signal> {
    Some(match message {
        Message::Iam(_) => Signal::Iam,
        Message::Ifam(_) => Signal::Ifam,
        Message::Sam(_) => Signal::Sam,
        Message::Fam(_) => Signal::Fam,
        Message::Snd(_) => Signal::Snd,
        Message::Sad(_) => Signal::Sad,
        Message::Sasui(_) => Signal::Sasui,
        Message::Acm(_) => Signal::Acm,
        Message::Ans(_) => Signal::Ans,
        Message::Rel(_) => Signal::Rel,
        Message::Ccf => Signal::Ccf,
        Message::Cdb(_) => Signal::Cdb,
        Message::Ocm(_) => Signal::Ocm,
        Message::Confusion(_) => Signal::Confusion,
        Message::SendService => Signal::SendService,
        Message::Service(_) => Signal::Service,
        Message::Sim(it) if !matches!(it.contained, SimContents::Other(_)) => Signal::SimA,
        Message::Congestion | Message::TerminalCongestion | Message::RepeatAttempt => {
            Signal::Congestion
        }
        Message::Cna(_)
        | Message::SubscriberEngaged
        | Message::SubscriberOutOfOrder
        | Message::SubscriberTransferred => Signal::Cna,
        Message::Aci(it) => match it.contained {
            Information::None => Signal::Aci7,
            Information::CalledLineAndCategory(_) => Signal::Aci8,
            _ => Signal::Aci,
        },
        Message::Need(it) => match it.data.get() {
            Ok(dpnss::Message::IsrmC(_)) => Signal::NeedIsrm,
            Ok(dpnss::Message::Nam(_)) => Signal::NeedNam,
            Ok(dpnss::Message::Ccm(_)) => Signal::NeedCcm,
            Ok(dpnss::Message::Crm(_)) => Signal::NeedCrm,
            Ok(_) => Signal::Need,
            Err(_) => Signal::Unreadable,
        },
        Message::Pnm(it) if it.send_isup_iam => Signal::Pnm,
        Message::Pnm(_) => Signal::PnmEmpty,
        Message::Eim(it) => it.message.get().map_or(Signal::EimUnused, |it| enveloped(it.kind())),
        Message::Asui(_) | Message::Sim(_) | Message::Uud(_) | Message::Onn(_) => {
            Signal::OtherMessage
        }
        Message::Clr | Message::Ran | Message::Cfc | Message::Oor => Signal::OtherMessage,
        Message::Howler | Message::ExtendCall | Message::Unknown { .. } => Signal::OtherMessage,
        _ => return None,
    })
}

fn enveloped(kind: Isup) -> Signal {
    match (message_handling(kind), kind) {
        (Handling::Discard, _) => Signal::EimUnused,
        (Handling::ReleaseCall, _) => Signal::EimFatal,
        (_, Isup::Iam) => Signal::EimIam,
        (_, Isup::Acm) => Signal::EimAcm,
        (_, Isup::Con) => Signal::EimCon,
        (_, Isup::Anm) => Signal::EimAnm,
        (_, Isup::Rel) => Signal::EimRel,
        _ => Signal::Eim,
    }
}

/// `None` for a message that Enveloped ISUP does not let a user send.
pub(super) fn to_envelop(kind: Isup) -> Option<Signal> {
    match enveloped(kind) {
        Signal::EimAcm => Some(Signal::SendAcm),
        Signal::EimCon => Some(Signal::SendCon),
        Signal::EimAnm => Some(Signal::SendAnm),
        Signal::EimRel => Some(Signal::SendRel),
        Signal::Eim if kind == Isup::Inf => Some(Signal::SendInf),
        Signal::Eim => Some(Signal::SendEim),
        _ => None,
    }
}

pub(super) fn to_carry(message: &dpnss::Message) -> Signal {
    match message {
        dpnss::Message::Nam(_) => Signal::SendNam,
        dpnss::Message::Ccm(_) => Signal::SendCcm,
        dpnss::Message::Crm(_) => Signal::SendCrm,
        _ => Signal::SendNeed,
    }
}

impl Circuit<'_> {
    /// Handles the input as a message from the other side.
    pub(super) fn receive(&mut self) {
        if !self.takes_as_segment() {
            self.hear();
        }
    }

    /// The same, for one that is whole.
    pub(super) fn hear(&mut self) {
        let word = match self.input {
            Input::Iup(message) => {
                self.note(message);
                received(&message)
            }
            Input::Faulty(error) => Some(match Treatment::of(&error) {
                Some(Treatment::ReturnConfusion) => Signal::ConfusingValue,
                Some(Treatment::FailCall) => Signal::FatalValue,
                _ => Signal::Unreadable,
            }),
            Input::None => None,
        };
        if let Some(Signal::Cna | Signal::Rel | Signal::Cdb | Signal::Congestion | Signal::EimRel) =
            word
        {
            self.reason = self.stated_reason().unwrap_or(self.reason);
        }
        word.into_iter().for_each(|word| self.signal(word));
    }

    /// Keeps what the guards will ask about.
    fn note(&mut self, message: Message) {
        let call = &mut *self.call;
        match message {
            Message::Iam(address) | Message::Ifam(address) if call.bearer.is_idle() => {
                call.keep(address);
                append(&mut call.called, address.called_address.digits);
                call.is_final = matches!(message, Message::Ifam(_));
            }
            Message::Sam(it) | Message::Fam(it) if !call.is_outgoing && !call.is_final => {
                append(&mut call.called, it.digits);
                call.is_final = matches!(message, Message::Fam(_));
                self.look_up();
            }
            Message::Snd(it) if call.is_outgoing => {
                call.digits_wanted = Some(it.digits_wanted.into())
            }
            Message::Sad(_) if call.is_outgoing => call.digits_wanted = Some(0),
            _ => {}
        }
    }

    fn stated_reason(&self) -> Option<Reason> {
        match self.message()? {
            Message::Cna(it) => Some(it.reason),
            Message::Rel(it) => it.reason,
            Message::Cdb(it) => match it.scp.information {
                ScpContents::ReasonForTermination(it) => Some(it.reason),
                _ => None,
            },
            other => Some(implied_reason(other.kind())),
        }
    }
}
