//! Imports run one way, in the order that the manual's `code` page gives.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 10] = [
    "kernel",
    "language",
    "algebra",
    "calculus",
    "real",
    "questions",
    "tutor",
    "picture",
    "output",
    "shell",
];

fn check(path: &Path, later: &[&str]) {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path(), later));
    }
    let source = fs::read_to_string(path).unwrap();
    for layer in later {
        assert!(!source.contains(&format!("crate::{layer}::")), "{} uses {layer}", path.display());
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    for (place, layer) in LAYERS.iter().enumerate() {
        check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), &LAYERS[place + 1..]);
    }
}
