//! Input past a limit, outputs that can't be written, and figures that point outside themselves.

use std::io::{ErrorKind, Write};
use std::net::TcpListener;
use std::process::Stdio;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::support::Folder;

const FIGURE: &str = r#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#;

#[test]
fn past_a_limit_the_refusal_names_it_and_the_output_is_untouched() {
    let with_layout = |layout: Value| json!({"data": [], "layout": layout}).to_string();
    let with_trace = |trace: Value| json!({"data": [trace]}).to_string();
    let axes: Vec<_> = (2..1200).map(|number| json!({"y": [1], "yaxis": format!("y{number}")})).collect();
    let spread = |start: u32, step: u32, count: u32| (0..count).map(|index| start + index * step).collect::<Vec<_>>();
    let stack: Vec<_> =
        (0..200).map(|at| json!({"x": spread(at, 200, 100), "y": vec![1; 100], "stackgroup": "a"})).collect();
    let scattered = spread(0, 1, 2500);
    let wordy = json!({"template": {"data": {"scatter": [{"text": vec!["a"; 5000]}]}}});
    let cases = [
        (json!({"data": stack}).to_string(), "600000 points"),
        (with_trace(json!({"type": "heatmap", "x": scattered, "y": scattered, "z": scattered})), "5000000 cells"),
        (json!({"data": vec![json!({"y": [1]}); 300], "layout": wordy}).to_string(), "1000000 values"),
        (with_layout(json!({"width": 20_001})), "20000"),
        (with_layout(json!({"width": 20_000, "height": 20_000})), "pixels"),
        (with_layout(json!({"annotations": vec![json!({}); 50_001]})), "annotations"),
        (format!("{{\"data\": {}", "[".repeat(100_000)), "nested too deeply"),
        (format!("{{\"data\": [{}{{}}]}}", "{},".repeat(50_000)), "50001 traces"),
        (json!({"data": axes}).to_string(), "1000 axes"),
        (with_trace(json!({"type": "histogram", "x": [0, 1e9], "xbins": {"size": 0.001}})), "bins"),
        (with_trace(json!({"type": "pie", "values": vec![1; 50_001]})), "50000"),
    ];
    let folder = Folder::new();
    folder.write("a.png", "kept");
    for (figure, words) in cases {
        folder.write("f.json", figure).run("render f.json -o a.png").exits(1, &[words]);
        assert_eq!((folder.text("a.png").as_str(), folder.list(".").len()), ("kept", 2));
    }
}

#[test]
fn no_margin_is_too_wide_to_draw() {
    let folder = Folder::new();
    for margin in [json!({"t": 1e307}), json!({"l": f64::MAX, "r": f64::MAX}), json!({"b": 5e-324, "pad": 1e308})] {
        let figure = json!({"data": [{"type": "heatmap", "z": [[1, 2], [3, 4]]}], "layout": {"margin": margin}});
        folder.write("f.json", figure.to_string()).run("render f.json -o a.png").succeeds();
    }
    let colorbar = json!({"xpad": 1e308, "xref": "container", "yref": "container"});
    let figure = json!({"data": [{"type": "heatmap", "z": [[1, 2]], "colorbar": colorbar}]});
    folder.write("f.json", figure.to_string()).run("render f.json -o a.png").succeeds();
}

#[test]
fn an_endless_text_is_cut_with_a_warning() {
    let folder = Folder::new();
    folder.write("f.json", json!({"data": [], "layout": {"title": {"text": "é".repeat(1 << 20)}}}).to_string());
    folder.run("render f.json -o a.svg").exits(0, &["20000 bytes"]);
}

#[test]
fn a_missing_folder_is_named() {
    let folder = Folder::new();
    folder.write("f.json", FIGURE).run("render f.json -o gone/a.svg").exits(1, &["the folder gone does not exist"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    folder.write("f.json", FIGURE).run("render f.json -o /dev/full --format svg").exits(1, &["no space left"]);
    for call in [&["render", "f.json", "-o", "-"][..], &["schema"]] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = folder.command(call).stdout(full).output().unwrap();
        assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("no space left"));
    }
}

#[test]
fn a_closed_pipe_is_an_error() {
    let folder = Folder::new();
    let mut command = folder.command(&["render", "-", "-o", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It writes nothing before it has read the figure.
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(FIGURE.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("standard output"));
}

#[test]
fn a_figure_s_links_and_sources_are_never_followed() {
    let svg = |inside: &str| format!("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>{inside}</svg>");
    let embedded = |svg: &str| format!("data:image/svg+xml;base64,{}", STANDARD.encode(svg));
    let draw = |folder: &Folder, source: &str| {
        let images = json!([{"source": source, "x": 0, "y": 1, "sizex": 1, "sizey": 1}]);
        let title = json!({"text": format!("<a href=\"{source}\">link</a>")});
        folder.write("f.json", json!({"data": [], "layout": {"images": images, "title": title}}).to_string());
        let run = folder.run("render f.json -o a.svg").succeeds();
        (folder.text("a.svg"), run.stderr)
    };
    let (folder, secret) = (Folder::new(), svg("<rect width='9' height='9' fill='#123456'/>"));
    folder.write("secret.svg", &secret);
    assert!(draw(&folder, &embedded(&secret)).0.contains("#123456"));

    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let (path, address) = (folder.path("secret.svg").display().to_string(), server.local_addr().unwrap());
    for place in ["secret.svg".to_owned(), format!("file://{path}"), path, format!("http://{address}/secret.svg")] {
        let within = embedded(&svg(&format!("<image href='{place}' width='9' height='9'/>")));
        for source in [place, within] {
            let (picture, warnings) = draw(&folder, &source);
            assert!(!picture.contains("#123456") && !picture.contains("<image") && !picture.contains("<a "));
            assert!(warnings.contains("images[0]"), "{source}: {warnings}");
        }
    }
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}
