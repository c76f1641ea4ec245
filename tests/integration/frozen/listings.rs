//! The commands, spec keys and routes, as the product itself tells them, a line for each fact.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use super::{frozen, may_add};
use crate::service::Server;
use crate::support::Folder;

type Lines = BTreeSet<String>;

#[track_caller]
fn assert_lists(file: &str, found: &Lines) {
    let listed: Lines = fs::read_to_string(frozen(file)).unwrap().lines().map(String::from).collect();
    let gone: Vec<_> = listed.difference(found).collect();
    assert!(gone.is_empty(), "{file} promises what is gone: {gone:#?}");
    let new: Vec<_> = found.difference(&listed).collect();
    if may_add() {
        return fs::write(frozen(file), found.iter().map(|line| format!("{line}\n")).collect::<String>()).unwrap();
    }
    assert!(new.is_empty(), "{file} lacks {new:#?}\nrun `UPDATE_DOCS=1 cargo test --test integration frozen`");
}

/// The words between `start` and `end`.
fn listed<'a>(text: &'a str, start: &str, end: char) -> impl Iterator<Item = &'a str> + use<'a> {
    let list = text.split_once(start).and_then(|(_, rest)| rest.split(end).next());
    list.into_iter().flat_map(|list| list.split(',')).map(str::trim)
}

fn add_command(command: &str, lines: &mut Lines) {
    let run = Folder::new().run(&format!("{} -h", command.trim_start_matches("stillplot"))).succeeds();
    lines.insert(command.to_owned());

    // An entry's further lines are indented more deeply than its first.
    let mut entries: Vec<(&str, String)> = Vec::new();
    let mut heading = "";
    for line in run.text().lines().filter(|line| !line.is_empty()) {
        match (line.len() - line.trim_start().len(), entries.last_mut()) {
            (0, _) => heading = line,
            (7.., Some((_, entry))) => *entry += &format!("  {}", line.trim()),
            _ => entries.push((heading, line.trim().to_owned())),
        }
    }
    for (heading, entry) in entries {
        let (name, help) = entry.split_once("  ").unwrap_or((&entry, ""));
        match heading {
            "Commands:" if name != "help" => add_command(&format!("{command} {name}"), lines),
            _ if name.starts_with(['-', '<', '[']) && name != "-h, --help" => {
                let (flag, value) = name.split_at(name.find(['<', '[']).unwrap_or(name.len()));
                let flag = if flag.is_empty() { value } else { flag.trim() };
                let takes_value = name.starts_with('-') && value.starts_with('<');
                lines.insert(format!("{command} {flag}{}", if takes_value { " VALUE" } else { "" }));
                let help = help.split_whitespace().collect::<Vec<_>>().join(" ");
                lines.extend(listed(&help, "[possible values: ", ']').map(|word| format!("{command} {flag} = {word}")));
            }
            _ => {}
        }
    }
}

#[test]
fn commands_and_flags() {
    let mut lines = Lines::new();
    add_command("stillplot", &mut lines);
    assert_lists("commands.txt", &lines);
}

fn add_key(key: &str, schema: &Value, root: &Value, lines: &mut Lines) {
    let list = |name: &str| schema[name].as_array().into_iter().flatten();
    let word = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let types = list("type").chain(schema.get("type").filter(|kind| kind.is_string()));
    lines.extend(types.filter(|kind| *kind != "null").map(|kind| format!("{key} takes {}", word(kind))));
    lines.extend(list("enum").chain(schema.get("const")).map(|choice| format!("{key} = {}", word(choice))));
    lines.extend(schema.get("default").map(|default| format!("{key} is by default {default}")));
    let target = schema["$ref"].as_str().and_then(|path| root.pointer(path.trim_start_matches('#')));
    for other in list("anyOf").chain(list("oneOf")).chain(target) {
        add_key(key, other, root, lines);
    }
    for (name, inner) in schema["properties"].as_object().into_iter().flatten() {
        add_key(&format!("{key}.{name}"), inner, root, lines);
    }
    for (name, step) in [("items", "[]"), ("additionalProperties", ".NAME")] {
        schema.get(name).into_iter().for_each(|inner| add_key(&format!("{key}{step}"), inner, root, lines));
    }
}

#[test]
fn spec_keys() {
    let (schema, mut lines) = (Folder::new().run("schema").succeeds().json(), Lines::new());
    add_key("spec", &schema, &schema, &mut lines);
    for case in schema["allOf"].as_array().unwrap() {
        let strategy = case["if"]["properties"]["strategy"]["const"].as_str().unwrap();
        let mut own = Lines::new();
        add_key(strategy, &case["then"], &schema, &mut own);
        // Most strategies take these tables, so their keys are listed once.
        let shared = ["aggregation.", "notes[", "patterns[", "reference_bands[", "reference_lines["];
        lines.extend(own.into_iter().map(|line| match line.split_once('.') {
            Some((_, rest)) if shared.iter().any(|start| rest.starts_with(start)) => format!("spec.{rest}"),
            _ => line,
        }));
    }
    assert_lists("keys.txt", &lines);
}

#[test]
fn routes() {
    let server = Server::start(&[]);
    let keys = |table: &Value| table.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let help = |error: &Value| error["error"]["help"].as_str().unwrap().to_owned();
    let mut lines = Lines::new();
    for route in help(&server.ask("GET /nothing", "", "").json()).split('`').skip(1).step_by(2) {
        assert!(![404, 405].contains(&server.ask(route, "", "").status), "{route}");
        lines.insert(route.to_owned());
    }
    let refusal = server.post("/render?zzz", "").json();
    lines.extend(listed(&help(&refusal), "Options: ", '\n').map(|option| format!("POST /render ?{option}")));
    lines.extend(keys(&refusal["error"]).iter().map(|key| format!("POST /render answers error.{key}")));
    let drawn = server.post("/render", r#"{"data": [{"type": "bar", "y": [1], "opacity": 7}]}"#);
    let headers = drawn.head.lines().filter_map(|line| Some(line.split_once(':')?.0));
    let ours = headers.filter(|name| name.starts_with("stillplot-"));
    lines.extend(ours.map(|name| format!("POST /render answers {name}")));
    let warnings: Value = serde_json::from_str(drawn.header("stillplot-warnings")).unwrap();
    lines.extend(keys(&warnings[0]).iter().map(|key| format!("POST /render answers stillplot-warnings[].{key}")));
    assert_lists("routes.txt", &lines);
}
