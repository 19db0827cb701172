//! The programs in scheme-examples/.

use crate::programs::run_all;
use crate::support::{all_ways, landin, programs_in, root};

#[test]
fn each_prints_its_output_in_every_way() {
    run_all("scheme-examples", &all_ways(), &[]);
}

#[test]
fn the_styles_agree_on_each() {
    for program in programs_in("scheme-examples") {
        let report = landin(&["check", "--json", program.to_str().unwrap()]).output();
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        assert_eq!(report["verdict"], "agree", "{}", program.display());
    }
}

#[test]
fn the_index_lists_each() {
    let index = std::fs::read_to_string(root().join("scheme-examples/README.md")).unwrap();
    for program in programs_in("scheme-examples") {
        let name = program.file_name().unwrap().to_str().unwrap();
        assert!(index.contains(&format!("({name})")), "{name} is not in the index");
    }
}
