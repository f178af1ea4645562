//! The large published sets against pycrate, asn1tools, OpenSSL and Debian's certificates.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use ringback_differential::{Fullness, Subject, agree, mutate, subject, with_samples};
use ringback_interpreter::{Spec, Value};
use ringback_large::{camel_tcap, gsm_map_tcap, pkix_1988, pkix_2009, tap3};
use ringback_model::asn1::{CodedKeys, Model, Part, Shape, Table, Type, TypeId};
use ringback_peers::{corpus, python};
use ringback_runtime::{Decode, Records};
use serde_json::{Map, json};

/// A debug build takes more stack for one of these messages than a test's thread has.
fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

/// The sets of operations, results and errors that a value of `root` may hold.
fn tables(model: &Model, root: TypeId) -> Vec<(&Table, Part)> {
    let (mut pending, mut seen, mut tables) = (vec![root], BTreeSet::new(), Vec::new());
    while let Some(id) = pending.pop() {
        match &model[id].shape {
            Shape::Table(table @ Table { part: Some(part), .. }) => tables.push((table, *part)),
            shape => pending.extend(
                shape.parts().into_iter().filter_map(Type::named).filter(|id| seen.insert(*id)),
            ),
        }
    }
    tables
}

/// For each operation, result and error: its name, and messages with few, some and all optional parts.
fn messages(specs: &Path, root: &str) -> Vec<(Part, String, serde_json::Value)> {
    with_samples(specs, |samples| {
        let (model, mut messages) = (&samples.model.asn1, Vec::new());
        for (table, part) in tables(model, samples.find(root).unwrap()) {
            let keys = CodedKeys::new(Some(part), "", "");
            let kind = ["invoke", "returnResult", "returnError"][part as usize];
            for row in
                table.rows.iter().filter(|row| part != Part::Result || row.carries.ty().is_some())
            {
                let is_optional = row.without_value.is_some() && part != Part::Result;
                let fullnesses = [Fullness::Least, Fullness::Random, Fullness::Most].map(Some);
                for fullness in fullnesses.into_iter().chain(is_optional.then_some(None)) {
                    let mut component = Map::from_iter([("invokeId".to_owned(), json!(1))]);
                    samples.fullness = fullness.unwrap_or(Fullness::Least);
                    samples.row(row, keys, true, &mut component);
                    if fullness.is_none() {
                        component.remove(keys.value);
                    }
                    let message = json!({"begin": {"otid": "01", "components": [{"basicROS": {kind: component}}]}});
                    messages.push((part, row.docs.spelling.clone(), message));
                }
            }
        }
        messages
    })
}

/// pycrate reads what generated code writes, and generated code what pycrate writes. Returns how
/// many operations that was done for.
fn exchange_with_pycrate(folder: &str, peer: &str, subject: &Subject) -> usize {
    let specs = corpus("asn1-large").join(folder);
    let (spec, messages) =
        (Spec::builder().spec(&specs).load().unwrap(), messages(&specs, subject.name));
    let (ty, mut rng) = (spec.find(subject.name).unwrap(), fastrand::Rng::with_seed(16));
    let write = |(.., message): &(_, _, serde_json::Value)| {
        let octets = ty.encode(&Value::from_json(&message.to_string()).unwrap()).unwrap();
        assert!(agree(&ty, subject, &octets));
        agree(&ty, subject, &mutate(&mut rng, &octets));
        (subject.decode)(&octets).unwrap()
    };
    let ours: Vec<_> = messages.iter().map(write).collect();
    let sent: Vec<_> = ours.iter().map(|ours| hex::encode(ours.octets.as_ref().unwrap())).collect();
    let mut failures = Vec::new();
    for ((ours, theirs), (part, name, _)) in
        ours.iter().zip(python::ask("pycrate_components.py", &[peer], &sent)).zip(&messages)
    {
        let read_back =
            theirs["octets"].as_str().map(|octets| (subject.decode)(&hex::decode(octets).unwrap()));
        let keys = CodedKeys::new(Some(*part), "", "");
        let is_alike = read_back.is_some_and(|read| read.is_ok_and(|read| read.json == ours.json))
            && ours.json.contains(&format!("\"{}\":\"{name}\"", keys.name.unwrap()))
            && theirs["names"].as_array().is_some_and(|names| names.contains(&json!(name)))
            && !theirs["type"].as_str().is_some_and(|name| name.starts_with("_unk"));
        failures.extend((!is_alike).then(|| format!("{name}: {:.300}", theirs.to_string())));
    }
    assert!(failures.is_empty(), "{} of {}:\n{}", failures.len(), sent.len(), failures.join("\n"));
    let operations =
        messages.iter().filter(|(part, ..)| *part == Part::Argument).map(|(_, name, _)| name);
    let count = operations.collect::<BTreeSet<_>>().len();
    println!("{folder}: {} messages of {count} operations", sent.len());
    count
}

#[test]
fn pycrate_and_generated_code_read_each_others_map() {
    on_large_stack(|| {
        let subject = subject!(
            "TCAP-MAP-Messages.TcapMapMessage",
            gsm_map_tcap::tcap_map_messages::TcapMapMessage
        );
        assert!(exchange_with_pycrate("gsm-map-tcap", "map", &subject) >= 70);
    });
}

#[test]
fn pycrate_and_generated_code_read_each_others_camel() {
    on_large_stack(|| {
        let subject = subject!(
            "TCAP-CAP-Messages.TcapCapMessage",
            camel_tcap::tcap_cap_messages::TcapCapMessage
        );
        assert!(exchange_with_pycrate("camel-tcap", "camel", &subject) >= 50);
    });
}

#[test]
fn the_tap_files_give_asn1tools_values() {
    use tap3::tap_0312::{CallEventDetail, CallEventDetailList, DataInterChange, TransferBatch};

    let module = corpus("asn1-large/tap3/TAP-0312.asn");
    let spec = Spec::builder().spec(&module).load().unwrap();
    let files: Vec<_> = fs::read_dir(corpus("records"))
        .unwrap()
        .map(|entry| fs::read(entry.unwrap().path()).unwrap())
        .collect();
    let lines: Vec<_> = files.iter().map(hex::encode).collect();
    assert_eq!(files.len(), 3);
    for (file, expected) in files.iter().zip(python::ask(
        "asn1tools_values.py",
        &[module.to_str().unwrap(), "DataInterChange"],
        &lines,
    )) {
        assert_eq!(json!(spec.find("DataInterChange").unwrap().decode(file).unwrap()), expected);
        assert_eq!(json!(DataInterChange::decode(file).unwrap()), expected);

        let (mut records, mut events) = (Records::new(file.as_slice()), Vec::new());
        assert!(
            records.enter::<TransferBatch>().unwrap()
                && records.enter::<CallEventDetailList>().unwrap()
        );
        while let Some(event) = records.read::<CallEventDetail>().unwrap() {
            events.push(json!(event));
        }
        assert_eq!(json!(events), expected["transferBatch"]["callEventDetails"]);
    }
}

/// What `openssl asn1parse` extracts from the certificate at `path`.
fn openssl(path: &Path, options: &[&str]) -> Vec<u8> {
    let mut command = Command::new("openssl");
    let output = command
        .args(["asn1parse", "-noout", "-out", "/dev/stdout", "-in"])
        .arg(path)
        .args(options)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn every_ca_certificate_decodes_and_gives_the_octets_that_are_signed() {
    on_large_stack(|| {
        use pkix_1988::pkix1_explicit88::Certificate as Old;
        use pkix_2009::pkix1_explicit_2009::Certificate as New;

        let sets = [
            ("pkix-1988", subject!("PKIX1Explicit88.Certificate", Old)),
            ("pkix-2009", subject!("PKIX1Explicit-2009.Certificate", New)),
        ];
        let specs = sets.map(|(folder, _)| {
            Spec::builder().spec(corpus("asn1-large").join(folder)).load().unwrap()
        });
        let paths: Vec<_> = fs::read_dir("/usr/share/ca-certificates/mozilla")
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        assert!(paths.len() > 100);
        for path in &paths {
            // The outer SEQUENCE of each has two octets of length, so the signed part is at offset 4.
            let (whole, signed) = (openssl(path, &[]), openssl(path, &["-strparse", "4"]));
            assert_eq!(
                Old::decode(&whole).unwrap().tbs_certificate.octets(),
                Some(&signed[..]),
                "{path:?}"
            );
            assert_eq!(
                New::decode(&whole).unwrap().to_be_signed.octets(),
                Some(&signed[..]),
                "{path:?}"
            );
            for (spec, (_, subject)) in specs.iter().zip(&sets) {
                let decoded = spec.find(subject.name).unwrap().decode_leniently(&whole).unwrap();
                assert_eq!(decoded.faults, [], "{path:?}");
                assert_eq!(
                    decoded.value.to_string(),
                    (subject.decode)(&whole).unwrap().json,
                    "{path:?}"
                );
            }
        }
        println!("{} certificates", paths.len());
    });
}
