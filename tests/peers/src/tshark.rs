//! Asking tshark what it makes of some octets.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

/// Where the octets of a message start.
#[derive(Clone, Copy, Debug)]
pub enum Layer {
    Q931,
    Mtp3,
    M3ua,
    Dpnss,
    /// At the start of what tshark's dissector of this name reads.
    Dissector(&'static str),
}

/// The values of each field that was asked for and found, joined by commas.
pub type Reading = BTreeMap<String, String>;

/// Reads each of `messages`. `options` are preferences, such as `gsm_map.tcap.ssn:11`.
pub fn read(layer: Layer, messages: &[Vec<u8>], fields: &[&str], options: &[&str]) -> Vec<Reading> {
    let readings = with_capture(layer, messages, |capture| read_capture(capture, fields, options));
    assert_eq!(readings.len(), messages.len());
    readings
}

/// All that tshark prints of each of `messages`.
pub fn trees(layer: Layer, messages: &[Vec<u8>]) -> Vec<String> {
    let print =
        |capture: &Path| output(Command::new("tshark").args(["-n", "-V", "-r"]).arg(capture));
    let trees: Vec<_> =
        with_capture(layer, messages, print).split("\nFrame ").map(str::to_owned).collect();
    assert_eq!(trees.len(), messages.len());
    trees
}

/// The names that tshark has for the values of `field`. Of several tables, this is the first.
pub fn values(field: &str) -> BTreeMap<u32, String> {
    let all = output(Command::new("tshark").args(["-G", "values"]));
    let prefix = format!("V\t{field}\t");
    let table = all.lines().skip_while(|line| !line.starts_with(&prefix));
    let entry = |line: &str| {
        let (code, name) = line.strip_prefix(&prefix)?.split_once('\t')?;
        let hex = code.strip_prefix("0x").map(|hex| u32::from_str_radix(hex, 16));
        Some((hex.unwrap_or_else(|| code.parse()).unwrap(), name.to_owned()))
    };
    table.map_while(entry).collect()
}

fn with_capture<T>(layer: Layer, messages: &[Vec<u8>], read: impl FnOnce(&Path) -> T) -> T {
    let (prefix, wrapping): (_, &[_]) = match layer {
        Layer::Q931 => ("00 01 00 00", &["-l", "203"]),
        Layer::Mtp3 => ("", &["-l", "141"]),
        Layer::M3ua => ("", &["-S", "2905,2905,3"]),
        Layer::Dissector(name) => ("", &["-P", name]),
        Layer::Dpnss => ("", &["-P", "dpnss"]),
    };
    let line = |message: &Vec<u8>| {
        let octets: String = message.iter().map(|octet| format!(" {octet:02x}")).collect();
        format!("000000 {prefix}{octets}\n")
    };
    let folder = tempfile::tempdir().unwrap();
    let (dump, capture) = (folder.path().join("dump"), folder.path().join("capture"));
    std::fs::write(&dump, messages.iter().map(line).collect::<String>()).unwrap();
    output(Command::new("text2pcap").arg("-q").args(wrapping).arg(&dump).arg(&capture));
    read(&capture)
}

/// Reads each frame of a capture. A malformed one has the field `_ws.malformed`.
pub fn read_capture(capture: &Path, fields: &[&str], options: &[&str]) -> Vec<Reading> {
    let mut fields = [fields, &["_ws.malformed"]].concat();
    fields.sort();
    fields.dedup();
    let mut command = Command::new("tshark");
    command.args(["-n", "-T", "fields", "-r"]).arg(capture);
    command.args(fields.iter().flat_map(|field| ["-e", field]));
    command.args(options.iter().flat_map(|option| ["-o", option]));
    let reading = |line: &str| {
        let found = fields.iter().zip(line.split('\t')).filter(|(_, value)| !value.is_empty());
        found.map(|(field, value)| (field.to_string(), value.to_owned())).collect()
    };
    output(&mut command).lines().map(reading).collect()
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
