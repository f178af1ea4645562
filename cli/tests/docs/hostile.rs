//! What a spec's author writes comes out as that text, in the site and in rustdoc.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::site::{Site, visible};

/// The lines of a comment. None has a quotation mark or two dashes, which would end a note.
const LINES: [&str; 7] = [
    "<script>alert(1)</script> </pre></svg><img src=x onerror=alert(2)>",
    "*/ [link] [text](target) <T> {{ braces }} &amp; *stars* _lines_ a|b ... https://example.org",
    "```rust",
    "panic!()",
    "```",
    "# heading",
    "1. item",
];

/// `COMMENT` stands for those lines as a comment, and `WHY` for them on one line.
const SPEC: &str = r#"
COMMENT
layout Frame assumed "WHY" {
    octet 1 {
        COMMENT
        bits 8..2 spare
        COMMENT
        bit 1 on flag
    }
}
enum Code: 8 bits {
    COMMENT
    0 zero
    COMMENT
    _ reserved
}
COMMENT
timer T1 { default 1s }
COMMENT
machine M {
    COMMENT
    state Idle {
        COMMENT
        on go -> Busy assumed "WHY"
    }
    state Busy { on done -> Idle }
}
"#;

const MODULE: &str = r#"M DEFINITIONS ::= BEGIN

COMMENT
-- assumed "WHY"
S ::= SEQUENCE { a INTEGER }

END
"#;

/// The specs, and how many times they hold the text.
fn specs() -> (TempDir, usize) {
    let fill = |text: &str, mark: &str| {
        text.replace("COMMENT", &LINES.map(|line| format!("{mark} {line}")).join("\n"))
            .replace("WHY", &LINES.join(" "))
    };
    let folder = crate::spec("frame.spec", &fill(SPEC, "///"));
    fs::write(folder.path().join("m.asn"), fill(MODULE, "--")).unwrap();
    let both = [SPEC, MODULE].concat();
    (folder, both.matches("COMMENT").count() + both.matches("WHY").count())
}

/// How many times `html` shows the text, outside the excerpts that quote the spec.
fn shown(html: &str) -> usize {
    let prose: String =
        html.split("<pre").map(|it| it.split_once("</pre>").map_or(it, |it| it.1)).collect();
    visible(&prose).matches(&LINES.join(" ")).count()
}

#[test]
fn the_site_shows_it_as_text() {
    let (specs, times) = specs();
    let site = Site::of(specs.path());
    site.assert_no_dead_link();
    let modules = site.files().filter(|(name, _)| name.starts_with("module."));
    assert_eq!(modules.map(|(_, html)| shown(html)).sum::<usize>(), times);
    for (name, html) in site.files().filter(|(name, _)| name.ends_with(".html")) {
        assert!(!html.contains("<script>") && !html.contains("<img"), "{name}");
    }
    assert!(
        site.search_list()
            .iter()
            .any(|[name, .., summary]| name == "Frame" && *summary == LINES.join(" "))
    );
}

/// Rustdoc itself renders each generated doc comment, here on an item that needs no runtime.
#[test]
fn rustdoc_shows_it_as_text() {
    let ((specs, times), out) = (specs(), TempDir::new().unwrap());
    assert!(crate::run("generate", specs.path(), out.path()).status.success());
    let code = ["frame.rs", "m.rs"]
        .map(|name| fs::read_to_string(out.path().join(name)).unwrap())
        .concat();
    let lines: Vec<_> = code.lines().map(str::trim_start).collect();
    let is_comment = |line: &&str| line.starts_with("///");
    let comments =
        lines.chunk_by(|a, b| is_comment(a) == is_comment(b)).filter(|it| is_comment(&it[0]));
    let variants: String =
        comments.enumerate().map(|(at, it)| format!("{}\nV{at},\n", it.join("\n"))).collect();
    fs::write(out.path().join("comments.rs"), format!("pub enum All {{\n{variants}}}")).unwrap();

    let rustdoc =
        Command::new("rustdoc").arg("comments.rs").current_dir(out.path()).output().unwrap();
    assert!(rustdoc.status.success(), "{}", String::from_utf8_lossy(&rustdoc.stderr));
    let html = fs::read_to_string(out.path().join("doc/comments/enum.All.html")).unwrap();
    let html = html
        .split_once("id=\"variants\"")
        .unwrap()
        .1
        .split("id=\"synthetic-implementations\"")
        .next()
        .unwrap();
    assert_eq!(shown(html), times, "{}", visible(html));
    assert!(!html.contains("<script>") && !html.contains("<img") && !html.contains("rust-example"));
}
