//! tshark reads the values that `ringback-trace` is held to in its samples.

#[path = "../../../trace/tests/common/mod.rs"]
mod common;

use ringback_peers::tshark;

fn variant_option(variant: &str) -> &'static str {
    match variant {
        "ansi" => "mtp3.standard:ANSI",
        "china" => "mtp3.standard:Chinese ITU",
        "japan" => "mtp3.standard:Japan",
        _ => "mtp3.standard:ITU",
    }
}

#[test]
fn tshark_reads_each_samples_values() {
    const INFO: &str = "_ws.col.Info";
    let folder = tempfile::tempdir().unwrap();
    let (path, mut failures) = (folder.path().join("sample"), Vec::new());
    // One run reads all single frames of a link type, since starting tshark takes long.
    let (alone, mut together): (Vec<_>, Vec<_>) =
        common::samples().partition(|sample| sample.capture[23] != 141);
    together.sort_by_key(|sample| sample.variant);
    for group in alone.chunks(1).chain(together.chunk_by(|one, other| one.variant == other.variant))
    {
        let frames = group.iter().flat_map(|sample| &sample.capture[24..]);
        std::fs::write(
            &path,
            group[0].capture[..24].iter().chain(frames).copied().collect::<Vec<_>>(),
        )
        .unwrap();
        let checks = group
            .iter()
            .flat_map(|sample| &sample.checks)
            .filter_map(|check| common::parts(check)?.0);
        let fields: Vec<_> = checks.chain([INFO]).collect();
        let options =
            [variant_option(group[0].variant), "sctp.checksum:None", "gsm_map.tcap.ssn:0"];
        let readings = tshark::read_capture(&path, &fields, &options);
        for (sample, readings) in group.iter().zip(readings.chunks(readings.len() / group.len())) {
            let values = |field: &str| {
                readings
                    .iter()
                    .filter_map(|reading| reading.get(field))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            for check in &sample.checks {
                let holds = match common::parts(check) {
                    None => {
                        values(INFO).concat().contains(sample.summary.split(' ').next().unwrap())
                    }
                    Some((Some(field), _, expected)) => {
                        values(field).iter().flat_map(|found| found.split(',')).any(|found| {
                            let number = found
                                .strip_prefix("0x")
                                .and_then(|hex| u64::from_str_radix(hex, 16).ok());
                            number.map_or(found.to_owned(), |number| number.to_string()) == expected
                        })
                    }
                    Some(_) => true,
                };
                failures
                    .extend((!holds).then(|| format!("{}: {check}: {readings:?}", sample.name)));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
