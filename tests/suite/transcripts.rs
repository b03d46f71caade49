//! Runs every transcript in the README and the manual. Each indented block that starts with `> `
//! is one workspace, and shows both streams as a terminal would.

use std::fs;
use std::io::{Read, Seek};
use std::path::Path;

use crate::support::program;

fn transcripts(page: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut lines = page.lines().peekable();
    while let Some(first) = lines.next() {
        let Some(first) = first.strip_prefix("    ").filter(|line| line.starts_with("> ")) else {
            continue;
        };
        let mut block = vec![first];
        while let Some(line) = lines.next_if(|line| line.is_empty() || line.starts_with("    ")) {
            block.push(line.get(4..).unwrap_or(""));
        }
        found.push(block.join("\n").trim_end().to_owned());
    }
    found
}

/// What the program prints for some lines, on both streams.
fn output(lines: &[&str]) -> String {
    let mut both = tempfile::tempfile().unwrap();
    let [out, err] = [(); 2].map(|()| both.try_clone().unwrap());
    program().arg("--").args(lines).stdout(out).stderr(err).status().unwrap();
    let mut text = String::new();
    both.rewind().unwrap();
    both.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn every_transcript_is_what_the_program_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("assets/manual")).unwrap().map(|page| page.unwrap().path());
    let mut count = 0;
    for page in manual.chain([root.join("README.md")]) {
        for transcript in transcripts(&fs::read_to_string(&page).unwrap()) {
            let (typed, shown): (Vec<_>, Vec<_>) =
                transcript.lines().partition(|line| line.starts_with("> "));
            let typed: Vec<&str> = typed.iter().map(|line| &line[2..]).collect();
            let printed = output(&typed);
            let printed: Vec<&str> = printed.lines().map(str::trim_end).collect();
            assert_eq!(printed, shown, "{} at {typed:?}", page.display());
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} transcripts were found");
}
