//! Captures of real equipment and of libpri, against tshark's and libpri's reading of them.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::{all, run};

/// Each capture of `folder` whose name starts with `prefix`: its records, and the rows of its table.
fn captures(folder: &str, prefix: &str) -> Vec<(PathBuf, Vec<Value>, Vec<Vec<String>>)> {
    let corpus =
        PathBuf::from(std::env::var_os("RINGBACK_CORPUS").expect("RINGBACK_CORPUS is not set"));
    let paths =
        fs::read_dir(corpus.join("captures").join(folder)).unwrap().map(|it| it.unwrap().path());
    let wanted = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        name.starts_with(prefix) && name.ends_with(".pcap")
    };
    let read = |path: PathBuf| {
        let run = run(&["--json", path.to_str().unwrap()], b"");
        assert_eq!(run.status, 0, "{}: {}", path.display(), run.stderr);
        let table = fs::read_to_string(path.with_extension("tsv")).unwrap();
        let rows = table.lines().skip(1).map(|row| row.split('\t').map(str::to_owned).collect());
        (path, run.records(), rows.collect())
    };
    let found: Vec<_> = paths.filter(wanted).map(read).collect();
    assert!(!found.is_empty());
    found
}

fn text(value: Option<&Value>) -> String {
    value.map_or("-".to_owned(), |it| it.as_str().map_or_else(|| it.to_string(), str::to_owned))
}

/// The kind and the body of each component.
fn components(record: &Value) -> Vec<(&str, &Value)> {
    let etsi = all(record, "remote_operations").into_iter().flat_map(|it| it.as_array().unwrap());
    let qsig = all(record, "networking_extensions").into_iter().flat_map(|it| all(it, "component"));
    let parts = etsi.chain(qsig).flat_map(|component| component.as_object().unwrap());
    let kind = |key| match key {
        "returnResult" => "result",
        "returnError" => "error",
        other => other,
    };
    parts.map(|(key, body)| (kind(key.as_str()), body)).collect()
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn d_channel_captures_give_their_rows() {
    for (path, records, rows) in [captures("libpri", ""), captures("field", "")].concat() {
        let mut read = Vec::new();
        for record in &records {
            let head = [
                text(record.get("frame")),
                text(record["q931"].get("message_type")).replace('_', " "),
            ];
            let sender = text(record.get("sender")).replace("network", "net");
            let mut cells: Vec<_> = (components(record).into_iter())
                .map(|(kind, body)| {
                    let first = |key| all(body, key).first().copied();
                    let name = first("operation").or(first("error"));
                    [kind.to_owned(), text(name), text(first("code")), text(first("invokeId"))]
                })
                .collect();
            cells.extend(cells.is_empty().then(|| ["-"; 4].map(str::to_owned)));
            read.extend(
                cells.iter().map(|it| [&head[..], it, std::slice::from_ref(&sender)].concat()),
            );
        }
        // Calling name is no operation of call completion, so it has a code but no name.
        let expected = rows
            .iter()
            .map(|row| row[..7].iter().map(|it| it.replace("callingName", "-")).collect());
        assert_eq!(read.len(), rows.len(), "{}", path.display());
        for (read, expected) in read.iter().zip(expected.collect::<Vec<Vec<_>>>()) {
            assert_eq!(
                read.join("|").to_lowercase(),
                expected.join("|").to_lowercase(),
                "{}",
                path.display()
            );
        }
    }
}

/// A row for each frame, with the values of its messages joined by commas, as tshark gives them.
fn by_frame(records: &[Value], columns: impl Fn(&Value) -> Vec<Vec<String>>) -> Vec<Vec<String>> {
    let mut frames = BTreeMap::<u64, Vec<Vec<String>>>::new();
    for record in records {
        let (columns, frame) =
            (columns(record), frames.entry(record["frame"].as_u64().unwrap()).or_default());
        frame.resize(columns.len(), Vec::new());
        frame.iter_mut().zip(columns).for_each(|(all, values)| all.extend(values));
    }
    let cell =
        |values: Vec<String>| if values.is_empty() { "-".to_owned() } else { values.join(",") };
    let row = |(frame, columns): (u64, Vec<_>)| {
        [frame.to_string()].into_iter().chain(columns.into_iter().map(cell)).collect()
    };
    frames.into_iter().map(row).collect()
}

fn texts(record: &Value, outer: &str, inner: &str) -> Vec<String> {
    all(record, outer).into_iter().flat_map(|it| all(it, inner)).map(|it| text(Some(it))).collect()
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn isup_samples_give_their_types_and_numbers() {
    let codes = BTreeMap::from([
        ("IAM", 1),
        ("ACM", 6),
        ("ANM", 9),
        ("REL", 12),
        ("RLC", 16),
        ("CFN", 47),
        ("normal_call_clearing", 16),
        ("user_busy", 17),
        ("no_answer", 19),
        ("element_not_implemented", 99),
    ]);
    let code = |name: &str| codes.get(name).map_or(name.to_owned(), u8::to_string);
    for (path, records, rows) in captures("samples", "isup") {
        let read = by_frame(&records, |record| {
            let message = all(record, "message").pop().unwrap().as_object().unwrap();
            vec![
                texts(record, "circuit", "cic"),
                message.keys().map(|name| code(name)).collect(),
                texts(record, "called_party_number", "digits"),
                texts(record, "calling_party_number", "digits"),
                texts(record, "cause_indicators", "value").iter().map(|name| code(name)).collect(),
            ]
        });
        assert_eq!(read.len(), rows.len(), "{}", path.display());
        read.iter().zip(&rows).for_each(|(read, row)| assert_eq!(read, row, "{}", path.display()));
    }
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn tcap_samples_give_their_transactions_and_codes() {
    for (path, records, rows) in captures("samples", "tcap") {
        let read = by_frame(&records, |record| {
            vec![
                texts(record, "data", "otid"),
                texts(record, "data", "dtid"),
                texts(record, "invoke", "code"),
            ]
        });
        let expected: Vec<_> = rows.iter().map(|row| &row[..4]).collect();
        assert_eq!(read, expected, "{}", path.display());
    }
}
