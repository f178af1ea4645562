//! Published modules and the corpus's small cases, unmodified.

use ringback_codegen::Builder;
use ringback_suite::corpus;

/// The places and codes of the diagnostics for `input`, which must be refused.
fn diagnostics(input: &str) -> (Vec<(String, u32)>, String) {
    let report = Builder::new().spec(corpus(input)).check().unwrap_err().to_string();
    let codes = report.lines().filter_map(|line| line.split_once("]: ")?.0.split_once('['));
    let lines =
        report.lines().filter(|line| line.contains("--> ")).map(|place| place.rsplit(':').nth(1));
    (
        codes
            .zip(lines)
            .map(|((_, code), line)| (code.to_owned(), line.unwrap().parse().unwrap()))
            .collect(),
        report.clone(),
    )
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn each_defect_of_the_1993_tcap_gets_its_line() {
    let (syntax, mark) = ("syntax", "typographic-mark");
    let expected = [
        (syntax, 90),
        (syntax, 91),
        (mark, 116),
        (mark, 144),
        (mark, 165),
        (syntax, 213),
        (syntax, 307),
    ];
    assert_eq!(
        diagnostics("asn1/tcap-1993-macro").0,
        expected.map(|(code, line)| (code.to_owned(), line))
    );
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn an_ambiguous_optional_points_at_both_members() {
    let (found, report) = diagnostics("cases/ambiguous-optional.asn");
    assert_eq!(found, [("ambiguous-tag".to_owned(), 7)]);
    assert!(report.contains("6 |     soft") && report.contains("7 |     hard"), "{report}");
}

#[cfg(not(corpus))]
#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn the_corpus_was_compiled() {
    panic!("set RINGBACK_CORPUS to the corpus folder, for the build too");
}

#[cfg(corpus)]
mod compiled {
    use std::fs;

    use ringback_protocols::dss1::dss1_components;
    use ringback_protocols::qsig::qsig_components;
    use ringback_published_tests::*;
    use ringback_runtime::{Any, Decode, Encode};
    use ringback_suite::{corpus, vectors};
    use serde_json::{Value, json, to_value};

    /// Checks each row of a case, and that its encoding decodes to the same value.
    macro_rules! case {
        ($case:ident :: $module:ident { $($ty:ident),* }) => {
            #[test]
            #[ignore = "reads RINGBACK_CORPUS"]
            fn $case() {
                let table = corpus("cases").join(stringify!($case).replace('_', "-")).with_extension("tsv");
                let rows = fs::read_to_string(table).unwrap();
                assert!(!rows.is_empty());
                for row in rows.lines() {
                    let [name, octets, expected] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
                    let (octets, expected) = (hex::decode(octets).unwrap(), expected.parse::<Value>().unwrap());
                    let decoded = match name {
                        $(stringify!($ty) => $case::$module::$ty::decode(&octets).map(|value| {
                            let mut again = vec![0; value.encoded_len()];
                            assert_eq!(value.encode(&mut again), Ok(again.len()), "{row}");
                            assert_eq!($case::$module::$ty::decode(&again), Ok(value), "{row}");
                            to_value(value).unwrap()
                        }),)*
                        _ => panic!("no type for {row}"),
                    };
                    assert_eq!(decoded.ok(), expected.get("$refuse").is_none().then_some(expected), "{row}");
                }
            }
        };
    }

    case!(import_same_name::border { Crossing });
    case!(indefinite_extensible::trunk_reports { Report, Batch });
    case!(macro_operation::wake_up_operations { BookAlarmArg, Ticket });
    case!(pasted_from_word::lamp_control { Panel });
    case!(recursive_inline::hunt_plans { Plan, Group });
    case!(rust_names::awkward_names { Box });
    case!(tagged_choice::route_targets { Route, Wrapped, Hops });

    #[test]
    #[ignore = "reads RINGBACK_CORPUS"]
    fn the_1993_tcap_is_whole_with_an_amendment_and_usable_without() {
        let end = hex::decode("641749010c6c12a106020101020107a2080201023003020107").unwrap();
        let invoke = json!({"invoke": {"invokeID": 1, "operationCode": 7}});

        let kept =
            to_value(tcap_1993_kept_going::tca_pv2_messages::MessageType::decode(&end).unwrap())
                .unwrap();
        assert_eq!(
            kept["end"]["components"],
            json!([invoke, {"returnResultLast": "a2080201023003020107"}])
        );

        let with_result = hex::decode("a20a02010230050201070500").unwrap();
        let amended =
            to_value(tcap_1993_amended::tca_pv2_messages::Component::decode(&with_result).unwrap())
                .unwrap();
        assert_eq!(
            amended["returnResultLast"]["result"],
            json!({"operationCode": 7, "parameter": "0500"})
        );
        assert_eq!(
            tcap_1993_amended::dialogue_pdus::DIALOGUE_AS_ID.to_string(),
            "0.0.17.773.1.1.1"
        );
    }

    #[test]
    #[ignore = "reads RINGBACK_CORPUS"]
    fn macro_operations_have_their_codes_and_types() {
        use macro_operation::wake_up_operations::*;
        use ringback_runtime::rose::Operation;
        use ringback_runtime::{Code, Coded};

        assert_eq!((BookAlarm::CODE, DropAlarms::CODE), (Code::Local(71), Code::Local(72)));
        assert_eq!(BookAlarm::DEFINITION.errors, [Code::Local(5), Code::Local(6)]);
        assert_eq!(Operations::from_parts(Code::Local(72), None), Ok(Operations::DropAlarms));
        let (hour, ticket) = (Some(&[2, 1, 23][..]), Some(&[2, 1, 9][..]));
        assert_eq!(
            OperationsError::from_parts(Code::Local(6), hour),
            Ok(OperationsError::BadHour(Hour(23)))
        );
        assert_eq!(
            OperationsResult::from_parts(Code::Local(71), ticket),
            Ok(OperationsResult::BookAlarm(Ticket(9)))
        );
    }

    /// The components of every vector of `protocol`, each with its vector's name.
    fn components(protocol: &str) -> Vec<(String, Vec<u8>)> {
        let mut found = Vec::new();
        for vector in vectors().iter().filter(|it| it.protocol == protocol && it.note.is_empty()) {
            let mut rest = vector.facility();
            while let Ok((item, after)) = Any::decode_prefix(rest) {
                found.extend(
                    matches!(rest[0], 0xa1..=0xa4)
                        .then(|| (vector.name.clone(), item.as_bytes().to_vec())),
                );
                rest = after;
            }
        }
        found
    }

    #[test]
    #[ignore = "reads RINGBACK_CORPUS"]
    fn the_published_dss1_modules_read_as_ours_do() {
        let mut compared = 0;
        for (name, octets) in components("dss1") {
            let ours = to_value(dss1_components::Component::decode(&octets).unwrap()).unwrap();
            let theirs =
                to_value(etsi_dss1_ccbs::published::Component::decode(&octets).unwrap()).unwrap();
            // The published set has neither CCNR nor StatusRequest.
            let code = ours
                .as_object()
                .unwrap()
                .values()
                .next()
                .unwrap()
                .get("code")
                .unwrap_or(&json!(""))
                .to_string();
            if !code.contains("0.4.0.1065.") && !code.contains("0.4.0.196.") {
                assert_eq!(ours, theirs, "{name}");
                compared += 1;
            }
        }
        assert!(compared > 300, "{compared}");
    }

    #[test]
    #[ignore = "reads RINGBACK_CORPUS"]
    fn the_published_qsig_modules_read_as_ours_do() {
        let components = components("qsig");
        assert!(components.len() > 200);
        for (name, octets) in components {
            let ours = to_value(qsig_components::Component::decode(&octets).unwrap()).unwrap();
            assert_eq!(
                ours,
                to_value(qsig_cc::published::Component::decode(&octets).unwrap()).unwrap(),
                "{name}"
            );
        }
    }
}
