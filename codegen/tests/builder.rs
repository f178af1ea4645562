//! What the builder reads, and what it does to the output folder.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

use ringback_codegen::Builder;
use tempfile::TempDir;

const LAMP: &str = "Lamp DEFINITIONS ::= BEGIN\n-- Café hours\nSeconds ::= INTEGER (1..9)\nEND\n";
const BELL: &str = "Bell DEFINITIONS ::= BEGIN Strokes ::= INTEGER END";

struct Project(TempDir);

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    fn builder(&self) -> Builder {
        Builder::new().spec(self.0.path().join("specs")).out_dir(self.0.path().join("out"))
    }

    fn fails(&self, builder: Builder, expected: &str) {
        let error = builder.generate().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn only_what_changed_is_written() {
    let project = Project::new(&[("specs/lamp.asn", LAMP), ("specs/Hall Way/bell.ASN1", BELL)]);
    project.builder().generate().unwrap();
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000);
    let file = |name| {
        fs::File::options().write(true).open(project.0.path().join("out").join(name)).unwrap()
    };
    let names = ["mod.rs", "lamp.rs", "hall_way/mod.rs", "hall_way/bell.rs"];
    names.iter().for_each(|name| file(name).set_modified(long_ago).unwrap());

    project.write("specs/lamp.asn", LAMP.replace('9', "8"));
    project.builder().generate().unwrap();
    let untouched =
        names.each_ref().map(|name| file(name).metadata().unwrap().modified().unwrap() == long_ago);
    assert_eq!(untouched, [true, false, true, true]);
}

#[test]
fn stale_output_goes_and_other_files_stay() {
    let project = Project::new(&[
        ("specs/lamp.asn", LAMP),
        ("specs/a/bell.asn", BELL),
        ("out/mine.rs", "mine"),
    ]);
    project.builder().generate().unwrap();
    fs::remove_dir_all(project.0.path().join("specs/a")).unwrap();
    project.builder().generate().unwrap();
    assert!(!project.0.path().join("out/a").exists());
    assert_eq!(project.read("out/mine.rs").as_deref(), Some("mine"));
}

#[test]
fn a_failed_run_leaves_the_earlier_output_whole() {
    let project = Project::new(&[("specs/lamp.asn", LAMP), ("out/zone.rs", "mine")]);
    project.builder().generate().unwrap();
    let before = [project.read("out/lamp.rs"), project.read("out/mod.rs")];

    project.write("specs/lamp.asn", LAMP.replace("INTEGER", "INTEGRE"));
    project.fails(project.builder(), "did you mean `INTEGER`?");
    project.write("specs/lamp.asn", LAMP.replace('9', "8"));
    project.write("specs/zone.asn", BELL.replace("Bell", "Zone"));
    project.fails(project.builder(), "a file that Ringback did not write is in the way");

    assert_eq!([project.read("out/lamp.rs"), project.read("out/mod.rs")], before);
    assert_eq!(project.read("out/zone.rs").as_deref(), Some("mine"));
    assert_eq!(fs::read_dir(project.0.path().join("out")).unwrap().count(), 4);
}

#[test]
fn a_manifest_cannot_reach_outside_its_folder() {
    let project =
        Project::new(&[("specs/lamp.asn", LAMP), ("out/.ringback-files", "../specs/lamp.asn\n")]);
    project.builder().generate().unwrap();
    assert!(project.read("specs/lamp.asn").is_some());
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let project = Project::new(&[("specs/lamp.asn", LAMP), ("specs/._lamp.asn", "\0\u{5}")]);
    project.builder().generate().unwrap();
    let expected = project.read("out/lamp.rs");
    assert!(expected.as_ref().unwrap().contains("Café hours"));
    let utf16 = format!("\u{feff}{}", LAMP.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin =
        LAMP.replace('\n', "\r").replace(' ', "\u{a0}").chars().map(|it| it as u8).collect();
    for saved in [utf16, latin, format!("\u{feff}{LAMP}").into_bytes()] {
        project.write("specs/lamp.asn", saved);
        project.builder().generate().unwrap();
        assert_eq!(project.read("out/lamp.rs"), expected);
    }
}

#[test]
fn wrong_options_are_named() {
    let project = Project::new(&[("specs/lamp.asn", LAMP), ("notes/readme.txt", "")]);
    project.fails(project.builder().only("Secnods"), "did you mean `Seconds`?");
    project.fails(project.builder().derive("Second", "Default"), "did you mean `Seconds`?");
    project
        .fails(project.builder().derive("*", "Default)] fn x"), "is not a list of derive macros");
    project.fails(
        project.builder().spec(project.0.path().join("notes")),
        "holds no .asn, .asn1 or .spec file",
    );
    project
        .fails(project.builder().spec(Path::new("no/such/folder")), "cannot read no/such/folder");
}

#[test]
fn an_example_is_a_doctest_where_the_path_is_known() {
    let lamp = LAMP.replace("-- Café hours", "-- example \"02 01 05\"");
    let project = Project::new(&[("specs/home/Lamp.asn", &lamp)]);
    project.builder().generate().unwrap();
    assert!(project.read("out/home/lamp.rs").unwrap().contains("/// Example: `02 01 05`."));

    project.builder().public_path("app::specs").generate().unwrap();
    let code = project.read("out/home/lamp.rs").unwrap();
    assert!(code.contains("/// use app::specs::home::lamp::Seconds;"), "{code}");
    assert!(code.contains(r#"/// let value = Seconds::decode(b"\x02\x01\x05")?;"#), "{code}");

    project.fails(project.builder().public_path("my-app"), "`my-app` is not a path");
}
