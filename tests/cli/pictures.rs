//! SVG files.

use std::fs;

use crate::support::run;

/// The texts in a picture.
fn labels(svg: &str) -> Vec<&str> {
    assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"));
    let texts = svg.split("<text").skip(1);
    texts
        .map(|rest| rest.split(['>', '<']).nth(1).unwrap().trim())
        .collect()
}

#[test]
fn pictures_have_labelled_axes_and_legends() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    for (line, expected) in [
        (
            "converge f1 --map both --ns 2:22:10 --plot",
            &[
                "n",
                "largest error",
                "observed, asinh",
                "theorem bound, log1p",
                "1e-2",
            ][..],
        ),
        ("plot f2 -n 9 -o", &["t", "f(t)", "nodes", "certified band"]),
        ("plot f3 --range 1e-6:10^2 -o", &["1e-6", "1e2", "Sinc sum"]),
        ("plot f3 --range 2000:3000 -o", &["2000", "3000"]),
        (
            "domain --map both --d pi/2 -o",
            &[
                "Re z",
                "Im z",
                "The map asinh: z = asinh(exp(w)) for |Im w| &lt; pi/2",
            ],
        ),
    ] {
        run(&format!("{line} {}", path.display())).text();
        let svg = fs::read_to_string(&path).unwrap();
        let labels = labels(&svg);
        for label in expected {
            assert!(labels.contains(label), "{line}: {label} not in {labels:?}");
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_failed_run_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    fs::write(&path, "old").unwrap();
    let to = |line: &str| run(&format!("{line} -o {}", path.display()));
    to("domain --map both --d 2").fails(2, "at most pi/2");
    for range in ["3:1", "-1:1", "5", "0:1e400"] {
        to(&format!("plot f2 --range {range}")).fails(2, "--range");
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    let missing = folder.path().join("no/out.svg");
    run(&format!("domain -o {}", missing.display())).fails(2, "folder does not exist");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_picture_may_go_to_standard_output() {
    assert!(labels(&run("domain -o -").text()).contains(&"boundary"));
}
