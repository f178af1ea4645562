//! The grammar for editors, on Python's regular expressions.

use std::fs;

use ringback_peers::python;
use serde_json::{Value, json};

fn tokens(lines: &[String]) -> Vec<Value> {
    let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/../../editors/vscode/spec.tmLanguage.json");
    python::ask("textmate_scopes.py", &[grammar], lines)
}

#[test]
fn each_word_of_the_bundled_specs_has_a_scope() {
    let folders = fs::read_dir("../../specs")
        .unwrap()
        .filter_map(|entry| fs::read_dir(entry.unwrap().path()).ok());
    let paths = folders.flatten().map(|entry| entry.unwrap().path());
    let specs = paths.filter(|path| path.extension().is_some_and(|extension| extension == "spec"));
    let text: String = specs.map(|path| fs::read_to_string(path).unwrap()).collect();
    let lines: Vec<_> = text.lines().map(str::to_owned).collect();
    assert!(lines.len() > 5000);
    for (line, tokens) in lines.iter().zip(tokens(&lines)) {
        assert!(
            tokens.as_array().unwrap().iter().all(|token| token[1] != "none"),
            "{line}: {tokens}"
        );
    }
}

#[test]
fn a_keyword_inside_a_name_is_none() {
    let expected = json!([
        ["timer", "storage.type"],
        ["on-hook", "meta.name"],
        ["@\"Q.931\" 9.1", "constant.other.clause"],
        ["{", "punctuation"],
        ["fixed", "keyword.control"],
        ["4s", "constant.numeric"],
        ["}", "punctuation"],
        ["// if", "comment.line.double-slash"],
    ]);
    assert_eq!(tokens(&["timer on-hook @\"Q.931\" 9.1 { fixed 4s } // if".to_owned()]), [expected]);
}
