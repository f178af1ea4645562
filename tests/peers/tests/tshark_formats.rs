//! tshark reads what we encode, and finds the values that we put in.

#[path = "../../suite/tests/formats/dpnss.rs"]
mod dpnss;
#[path = "../../suite/tests/formats/q931.rs"]
mod q931;
#[path = "../../suite/tests/formats/ss7.rs"]
mod ss7;
#[path = "../../suite/tests/formats/support.rs"]
mod support;

use ringback_peers::tshark::{self, Layer};
use ringback_protocols::ss7::{isup, mtp3};
use ringback_runtime::Decode;
use serde_json::Value;

/// Each of `expected` is a list of `field=value` for one message. With `options`, which bring
/// in a dissector that is meant for something else, a message may be called malformed.
#[track_caller]
fn check(layer: Layer, messages: &[Vec<u8>], options: &[&str], expected: &[&str]) {
    fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
        list.split_whitespace().map(|pair| pair.split_once('=').unwrap())
    }
    assert_eq!(messages.len(), expected.len());
    let fields: Vec<_> =
        expected.iter().flat_map(|list| pairs(list)).map(|(field, _)| field).collect();
    let mut differences = Vec::new();
    for (at, reading) in tshark::read(layer, messages, &fields, options).iter().enumerate() {
        for (field, value) in
            pairs(expected[at]).chain(options.is_empty().then_some(("_ws.malformed", "")))
        {
            let read = reading.get(field).map_or("", String::as_str);
            differences
                .extend((read != value).then(|| format!("{at}: {field} is {read}, not {value}")));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn qsig() {
    let expected = [
        "q931.message_type=0x05 q931.call_ref=0001 q931.call_ref_flag=0 q931.channel.dchan=1
         q931.channel.exclusive=1 q932.sourceEntity=0 q932.destinationEntity=0
         q932.InterpretationComponent=1 q932.ros.present=1 qsig.operation=40
         qsig.unknownPartyNumber=1001,2001 qsig.cc.service=04038090a3 qsig.cc.can_retain_service=1
         qsig.cc.retain_sig_connection=1 q931.called_party_number.digits=2001",
        "q931.message_type=0x07 q931.call_ref_flag=1 qsig.operation=40 qsig.cc.no_path_reservation=1
         qsig.cc.retain_service=1",
        "q931.message_type=0x62 q932.ros.present=2 qsig.operation=29 qsig.cc.CcOptionalArg=1",
        "q931.call_ref=0002 qsig.operation=28 qsig.unknownPartyNumber=1001,2001 qsig.nSAPSubaddress=5031",
        "q931.message_type=0x4d q931.cause_location=1 q931.cause_value=16 qsig.error=1010",
        "q931.information_transfer_capability=0x00 q931.information_transfer_rate=0x10 q931.uil1=0x03
         q931.channel.number=1 qsig.operation=30",
    ];
    check(Layer::Q931, &q931::qsig_examples(), &[], &expected);
}

#[test]
fn isup_and_m3ua() {
    let expected = [
        "mtp3.opc=1 mtp3.dpc=2 mtp3.sls=5 isup.cic=1 isup.message_type=1 isup.called=2001
         isup.calling=1001 isup.forw_call_preferences_indicator=0x0002
         isup.calling_partys_category=0x0a isup.called_party_nature_of_address_indicator=3
         isup.screening_indicator=3 isup.ccss_call_indicator=1 isup.upgraded_parameter=75
         isup.Pass_on_not_possible_ind=0x02 isup.broadband_narrowband_interworking_ind=0x03
         q931.uil1=0x03 q931.high_layer_characteristics=0x01",
        "isup.message_type=6 isup.charge_indicator=0x0002 isup.called_partys_status_indicator=0x0001
         isup.called_partys_category_indicator=0x0001 isup.upgraded_parameter=122",
        "isup.message_type=44 isup.event_ind=1",
        "isup.message_type=12 isup.cause_indicator=17 isup.cause_indicators=849101",
        "isup.message_type=16",
        "isup.message_type=13 isup.suspend_resume_indicator=1",
        "isup.message_type=3 isup.calling_party_address_request_indicator=1",
        "isup.message_type=4 isup.calling_party_address_response_indicator=0x0003 isup.calling=1001",
        "isup.message_type=56 q931.high_layer_characteristics=0x01",
    ];
    check(Layer::Mtp3, &ss7::isup_examples(), &[], &expected);
    let expected = "m3ua.routing_context=1 m3ua.protocol_data_opc=1 m3ua.protocol_data_dpc=2
        m3ua.protocol_data_sls=5 isup.cause_indicator=17";
    check(Layer::M3ua, &[ss7::m3ua_example()], &[], &[expected]);
}

/// tshark has no dissector for these operations' arguments. Its MAP dissector shows the rest.
#[test]
fn sccp_and_tcap() {
    let expected = [
        "sccp.message_type=0x09 sccp.class=0x01 sccp.handling=0x08 sccp.called.ri=0x00
         sccp.called.gti=0x04 sccp.called.ssn=11 sccp.called.tt=0x11 sccp.called.np=0x01
         sccp.called.nai=0x04 sccp.called.digits=1234 sccp.calling.digits=5678 tcap.otid=00000001
         gsm_old.invokeID=1 gsm_old.globalValue=0.0.17.733.5.1.1",
        "tcap.otid=00000002 tcap.dtid=00000001 gsm_old.globalValue=0.0.17.733.5.1.1",
        "tcap.dtid=00000002 gsm_old.invokeID=2 gsm_old.globalValue=0.0.17.733.3.1.2",
        "tcap.dtid=00000001 gsm_old.globalValue=0.0.17.733.3.1.6",
        "tcap.dtid=00000001 tcap.p_abortCause=1",
        "sccp.message_type=0x11 sccp.hops=0x0f sccp.segmentation.first=0x01
         sccp.segmentation.class=0x01 sccp.segmentation.remaining=0x00 sccp.segmentation.slr=0x030201",
    ];
    check(Layer::Mtp3, &ss7::sccp_examples(), &[], &["sccp.called.ssn=11"; 6]);
    check(Layer::Mtp3, &ss7::sccp_examples(), &["gsm_map.tcap.ssn:11"], &expected);
}

#[test]
fn dpnss() {
    let mut messages = dpnss::examples();
    // tshark takes a NAM without an indication field for malformed.
    messages.retain(|message| message.len() > 1);
    let expected = [
        "dpnss.cc_msg_type=0 dpnss.sic_type=1 dpnss.a_b_party_addr=2079460001 dpnss.dest_addr=2079460002",
        "dpnss.selection_field=*7#*11#*50*2079460002# dpnss.a_b_party_addr=2079460002",
        "dpnss.cc_msg_type=8 dpnss.clearing_cause=20 dpnss.a_b_party_addr=2079460002",
        "dpnss.cc_msg_type=9 dpnss.a_b_party_addr=2079460002",
        "dpnss.msg_grp_id=2 dpnss.e2e_msg_type=2 dpnss.indication_field=*14#",
        "dpnss.e2e_msg_type=2 dpnss.indication_field=*15#",
        "dpnss.selection_field=*7#*58B*LA*1*2#",
        "dpnss.selection_field=*58B*LA*2*00#",
    ];
    check(Layer::Dpnss, &messages, &[], &expected);
}

/// For each parameter: its code, its length, and `ours=tshark's` for its flags and numbers.
const INDICATORS: &[(u8, usize, &str)] = &[
    (
        0x06,
        1,
        "satellite=satellite_indicator continuity_check=continuity_check_indicator
        echo_control_device=echo_control_device_indicator",
    ),
    (
        0x07,
        2,
        "international=forw_call_natnl_inatnl_call_indicator
        end_to_end_method=forw_call_end_to_end_method_indicator
        interworking=forw_call_interworking_indicator
        end_to_end_information=forw_call_end_to_end_information_indicator
        isup_all_the_way=forw_call_isdn_user_part_indicator
        isdn_access=forw_call_isdn_access_indicator sccp_method=forw_call_sccp_method_indicator",
    ),
    (
        0x08,
        1,
        "closed_user_group=clg_call_ind simple_segmentation=simple_segmentation_ind
        connected_line_request=connected_line_identity_request_ind",
    ),
    (
        0x0E,
        2,
        "calling_party_address=calling_party_address_request_indicator
        holding=info_req_holding_indicator
        calling_party_category=calling_partys_category_request_indicator
        charge_information=charge_information_request_indicator
        malicious_call_identification=malicious_call_ident_request_indicator",
    ),
    (
        0x0F,
        2,
        "hold_provided=hold_provided_indicator
        calling_party_category=calling_partys_category_response_indicator
        charge_information=charge_information_response_indicator unsolicited=solicited_indicator",
    ),
    (
        0x11,
        2,
        "end_to_end_method=backw_call_end_to_end_method_indicator
        interworking=backw_call_interworking_indicator
        end_to_end_information=backw_call_end_to_end_information_indicator
        isup_all_the_way=backw_call_isdn_user_part_indicator holding=backw_call_holding_indicator
        isdn_access=backw_call_isdn_access_indicator
        echo_control_device=backw_call_echo_control_device_indicator
        sccp_method=backw_call_sccp_method_indicator",
    ),
    (0x24, 1, "presentation_restricted=event_presentation_restr_ind"),
    (
        0x29,
        1,
        "in_band_information=inband_information_ind
        diversion_may_occur=call_diversion_may_occur_ind simple_segmentation=simple_segmentation_ind
        mlpp_user=mlpp_user",
    ),
];

/// Sets one bit at a time, so that two fields cannot have changed places.
#[test]
fn every_isup_indicator_is_where_tshark_has_it() {
    let (mut messages, mut expected) = (Vec::new(), Vec::new());
    for &(code, length, names) in INDICATORS {
        for bit in 0..8 * length {
            let wire = [&[code, length as u8], &(1_u16 << bit).to_le_bytes()[..length]].concat();
            let parameters = [isup::Parameter::decode(&wire).unwrap()];
            let message =
                isup::Message::Anm(isup::OptionalPart { parameters: (&parameters).into() });
            let message = isup::CircuitMessage { circuit: isup::Circuit::default(), message };
            let user_part =
                mtp3::IsupPart { label: Default::default(), message: (&message).into() }.into();
            messages.push(support::encoded(&mtp3::Message {
                network: Default::default(),
                priority: 0,
                user_part,
            }));
            let json = serde_json::to_value(parameters[0]).unwrap();
            let fields = json.as_object().unwrap().values().next().unwrap();
            let pair = |pair: &str| {
                let (ours, theirs) = pair.split_once('=').unwrap();
                let value = match &fields[ours] {
                    Value::Bool(flag) => u64::from(*flag),
                    number => number.as_u64().unwrap(),
                };
                (format!("isup.{theirs}"), value)
            };
            expected.push(names.split_whitespace().map(pair).collect::<Vec<_>>());
        }
    }
    let fields: Vec<_> = expected.iter().flatten().map(|(field, _)| field.as_str()).collect();
    for (reading, expected) in
        tshark::read(Layer::Mtp3, &messages, &fields, &[]).iter().zip(&expected)
    {
        for (field, value) in expected {
            let read = u64::from_str_radix(reading[field].trim_start_matches("0x"), 16);
            assert_eq!(read, Ok(*value), "{field} in {reading:?}");
        }
    }
}
