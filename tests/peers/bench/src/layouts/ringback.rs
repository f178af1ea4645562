//! The generated code, used as the manual shows.

use ringback_protocols::dss1::q931;
use ringback_protocols::ss7::isup;
use ringback_runtime::layout::{Digits, List};
use ringback_runtime::{Decode, Encode};

use super::{Digest, Entrant, decoding, encoding};
use crate::timing::Job;

pub(super) fn isup_entrant(octets: &'static [u8]) -> Entrant {
    use isup::{Message, Parameter};
    let built = |parameter| match parameter {
        Parameter::CallingPartyNumber(number) => {
            isup::CallingPartyNumber { digits: as_text(number.digits), ..number }.into()
        }
        Parameter::ParameterCompatibilityInformation(list) => {
            Parameter::ParameterCompatibilityInformation(rebuilt(list, |item| item))
        }
        other => other,
    };
    let mut value = isup::CircuitMessage::decode(octets).unwrap();
    match &mut value.message {
        Message::Iam(iam) => {
            iam.called_party_number.digits = as_text(iam.called_party_number.digits);
            iam.parameters = rebuilt(iam.parameters, built);
        }
        Message::Acm(acm) => acm.parameters = rebuilt(acm.parameters, built),
        _ => {}
    }
    let (encoded, encode) = encoding(value, |value, buffer| value.encode(buffer).ok());
    Entrant {
        codec: "ringback",
        digest: isup_digest,
        encoded,
        decode: decoding(octets, isup_digest),
        encode,
    }
}

pub(super) fn q931_entrant(octets: &'static [u8]) -> Entrant {
    let mut value = q931::Message::decode(octets).unwrap();
    value.elements = rebuilt(value.elements, |element| element);
    let (encoded, encode) = encoding(value, |value, buffer| value.encode(buffer).ok());
    Entrant {
        codec: "ringback",
        digest: q931_digest,
        encoded,
        decode: decoding(octets, q931_digest),
        encode,
    }
}

/// A decoded list would only copy its octets.
fn rebuilt<T: ringback_runtime::layout::Layout<'static>>(
    list: List<'static, T>,
    build: impl Fn(T) -> T,
) -> List<'static, T> {
    List::new(list.iter().map(build).collect::<Vec<_>>().leak())
}

fn as_text(digits: Digits) -> Digits<'static> {
    Digits::new(digits.to_string().leak())
}

/// Decoding with `decode`, which returns the value where `decode_with` lends it.
pub(super) fn returning(name: &str, octets: &'static [u8]) -> Job {
    match name {
        "setup" => decoding(octets, |octets| visit_q931(&q931::Message::decode(octets).ok()?)),
        _ => decoding(octets, |octets| visit_isup(&isup::CircuitMessage::decode(octets).ok()?)),
    }
}

fn isup_digest(octets: &[u8]) -> Option<u64> {
    isup::CircuitMessage::decode_with(octets, visit_isup).ok()?
}

fn q931_digest(octets: &[u8]) -> Option<u64> {
    q931::Message::decode_with(octets, visit_q931).ok()?
}

#[inline(always)]
fn visit_isup(whole: &isup::CircuitMessage) -> Option<u64> {
    let mut digest = Digest::default();
    digest.0 += u64::from(whole.circuit.cic);
    let parameters = match &whole.message {
        isup::Message::Iam(iam) => {
            let (connection, call, called) =
                (&iam.nature_of_connection, &iam.forward_call_indicators, &iam.called_party_number);
            digest.add([
                connection.echo_control_device.into(),
                connection.continuity_check,
                connection.satellite,
            ]);
            digest.add([
                call.isup_preference.code(),
                call.isup_all_the_way.into(),
                call.end_to_end_information.into(),
                call.interworking.into(),
            ]);
            digest.add([
                call.end_to_end_method,
                call.international.into(),
                call.national_use,
                call.sccp_method,
                call.isdn_access.into(),
            ]);
            digest.add([
                iam.calling_party_category.code(),
                iam.transmission_medium_requirement.code(),
            ]);
            digest.add([
                called.nature_of_address.code(),
                called.internal_number_barred.into(),
                called.numbering_plan.code(),
            ]);
            digest.digits(&called.digits);
            iam.parameters
        }
        isup::Message::Acm(acm) => {
            let call = &acm.backward_call_indicators;
            digest.add([
                call.end_to_end_method,
                call.called_party_category.code(),
                call.called_party_status.code(),
                call.charge.code(),
            ]);
            digest.add([
                call.sccp_method,
                call.echo_control_device.into(),
                call.isdn_access.into(),
                call.holding.into(),
            ]);
            digest.add([
                call.isup_all_the_way.into(),
                call.end_to_end_information.into(),
                call.interworking.into(),
            ]);
            acm.parameters
        }
        isup::Message::Rel(rel) => {
            let cause = &rel.cause_indicators;
            digest.add([
                cause.coding_standard.code(),
                cause.location.code(),
                cause.value.code(),
                cause.ccbs_indicator.map_or(0, |indicator| indicator.code()),
            ]);
            digest.octets(cause.recommendation.unwrap_or_default());
            digest.octets(cause.diagnostics);
            rel.parameters
        }
        _ => return None,
    };
    for parameter in parameters {
        digest.parameter(parameter)?;
    }
    Some(digest.0)
}

#[inline(always)]
fn visit_q931(message: &q931::Message) -> Option<u64> {
    let mut digest = Digest::default();
    digest.0 += match message.call_reference {
        q931::CallReference::Short(reference) => {
            u64::from(reference.to_originator) + u64::from(reference.value)
        }
        q931::CallReference::Long(reference) => {
            u64::from(reference.to_originator) + u64::from(reference.value)
        }
        _ => 0,
    };
    digest.add([message.message_type.code()]);
    for element in message.elements {
        digest.element(element)?;
    }
    Some(digest.0)
}

impl Digest {
    #[inline]
    fn digits(&mut self, digits: &Digits) {
        self.0 += digits.chars().map(u64::from).sum::<u64>();
    }

    #[inline]
    fn bearer(&mut self, bearer: &q931::BearerCapability) {
        self.add([
            bearer.coding_standard.code(),
            bearer.transfer_capability.code(),
            bearer.transfer_mode.code(),
            bearer.transfer_rate.code(),
        ]);
        self.add([
            bearer.rate_multiplier.map_or(0, |multiplier| multiplier.channels),
            bearer.layer_1.map_or(0, |layer| layer.protocol.code()),
        ]);
        self.octets(bearer.structure.unwrap_or_default());
        self.octets(bearer.layer_1.and_then(|layer| layer.rate_adaption).unwrap_or_default());
        self.octets(bearer.higher_layers);
    }

    #[inline]
    fn parameter(&mut self, parameter: isup::Parameter) -> Option<()> {
        use isup::Parameter::*;
        match parameter {
            CallingPartyNumber(number) => {
                self.add([
                    number.nature_of_address.code(),
                    number.incomplete.into(),
                    number.numbering_plan.code(),
                ]);
                self.add([number.presentation.code(), number.screening.code()]);
                self.digits(&number.digits);
            }
            OptionalForwardCallIndicators(call) => self.add([
                call.connected_line_request.into(),
                call.simple_segmentation.into(),
                call.closed_user_group,
            ]),
            OptionalBackwardCallIndicators(call) => {
                self.add([
                    call.national_use,
                    call.mlpp_user.into(),
                    call.simple_segmentation.into(),
                ]);
                self.add([call.diversion_may_occur.into(), call.in_band_information.into()]);
            }
            UserServiceInformation(bearer) => self.bearer(&bearer),
            HopCounter(counter) => self.add([counter.count]),
            PropagationDelayCounter(delay) => self.0 += u64::from(delay),
            CcnrPossibleIndicator(indicator) => self.add([indicator.ccnr_possible.into()]),
            ParameterCompatibilityInformation(instructions) => {
                for instruction in instructions {
                    self.add([
                        instruction.parameter.code(),
                        instruction.pass_on_not_possible.code(),
                        instruction.discard_parameter.into(),
                    ]);
                    self.add([
                        instruction.discard_message.into(),
                        instruction.send_notification.into(),
                        instruction.release_call.into(),
                    ]);
                    self.add([
                        instruction.end_node_interpretation.into(),
                        instruction.broadband.map_or(0, |broadband| broadband.interworking.code()),
                    ]);
                    self.octets(
                        instruction
                            .broadband
                            .and_then(|broadband| broadband.further)
                            .unwrap_or_default(),
                    );
                }
            }
            _ => return None,
        }
        Some(())
    }

    #[inline]
    fn element(&mut self, element: q931::Element) -> Option<()> {
        use q931::Element::*;
        match element {
            SendingComplete => self.add([1]),
            BearerCapability(bearer) => self.bearer(&bearer),
            ChannelIdentification(channel) => {
                self.add([
                    channel.primary_rate.into(),
                    channel.exclusive.into(),
                    channel.d_channel.into(),
                    channel.selection.code(),
                ]);
                self.octets(channel.interface.unwrap_or_default());
                if let Some(channels) = &channel.channels {
                    self.add([channels.coding_standard.code(), channels.channel_type.code()]);
                    match channels.designation {
                        q931::ChannelDesignation::Number(number) => {
                            self.add([number.channel]);
                            self.octets(number.further_channels.unwrap_or_default());
                        }
                        q931::ChannelDesignation::SlotMap(map) => self.octets(map),
                    }
                }
            }
            ProgressIndicator(progress) => self.add([
                progress.coding_standard.code(),
                progress.location.code(),
                progress.description.code(),
            ]),
            CallingPartyNumber(number) => {
                self.add([number.type_of_number.code(), number.numbering_plan.code()]);
                self.add(
                    number.indicators.map_or([0; 2], |octet| {
                        [octet.presentation.code(), octet.screening.code()]
                    }),
                );
                self.digits(&number.digits);
            }
            CalledPartyNumber(number) => {
                self.add([number.type_of_number.code(), number.numbering_plan.code()]);
                self.digits(&number.digits);
            }
            HighLayerCompatibility(layer) => {
                self.add([
                    layer.coding_standard.code(),
                    layer.interpretation.code(),
                    layer.presentation.code(),
                    layer.characteristics.code(),
                ]);
                self.octets(layer.extended_characteristics.unwrap_or_default());
            }
            _ => return None,
        }
        Some(())
    }
}
