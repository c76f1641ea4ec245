//! What the service answers, and what it refuses.

use std::net::TcpStream;

use serde_json::{Value, json};

use crate::service::{FIGURE, Reply, Server};
use crate::support::repo;

fn bar(more: Value) -> Value {
    let mut spec =
        json!({"strategy": "bar", "data": "sales", "category_variables": ["region"], "aggregation": "sum:revenue"});
    spec.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    spec
}

#[test]
fn it_draws_the_same_bytes_as_the_command() {
    let server = Server::start(&["--theme", "brand.toml"]);
    assert_eq!(server.ask("GET /healthz", "", "").json(), json!({"status": "ok"}));
    server.folder.write("bar.json", bar(json!({"data": "sales.csv"})).to_string()).write("figure.json", FIGURE);
    let drawn = |line: &str| server.folder.run(&format!("render {line} -o - --no-system-fonts")).succeeds().stdout;

    let png = server.post("/render?format=png&scale=2", &bar(json!({})));
    assert_eq!((png.header("content-type"), png.header("stillplot-size")), ("image/png", "700x500"));
    assert!(png.body == drawn("bar.json --scale 2"));
    assert!(server.post("/render?format=svg", FIGURE).body == drawn("figure.json --format svg"));
    assert!(server.post("/render", &bar(json!({"theme": "brand"}))).body == drawn("bar.json --theme brand.toml"));

    let form = "strategy=bar&data=sales&category_variables=region&aggregation=sum:revenue";
    let toml = "strategy='bar'\ndata='sales'\ncategory_variables='region'\naggregation='sum:revenue'";
    let rows = bar(json!({"data": [{"region": "North", "revenue": 3}, {"region": "South", "revenue": 5}]}));
    let expected = drawn("bar.json --format csv");
    for body in [form, toml, &rows.to_string()] {
        let reply = server.ask("POST /render?format=csv", "Content-Type: application/x-www-form-urlencoded\r\n", body);
        assert_eq!(reply.body, expected, "{body}");
    }
}

#[test]
fn an_error_is_json_with_the_path_of_its_key() {
    let server = Server::start(&[]);
    let typo = server.post("/render", &bar(json!({"aggregation": {"function": "sum", "field": "revenu"}})));
    assert_eq!(typo.refusal(), (400, "aggregation.field".into()));
    assert!(typo.json()["error"]["help"].as_str().unwrap().contains("did you mean `revenue`"));
    assert_eq!(server.post("/render?format=gif", FIGURE).refusal(), (400, "?format".into()));
    assert_eq!(server.post("/render?scael=2", FIGURE).refusal(), (400, "?scael".into()));
    assert_eq!(server.post("/render", "{").refusal().0, 400);
    assert_eq!(server.post("/render?scale=10", FIGURE).refusal().0, 413);
    assert_eq!(server.post("/nowhere", "").refusal().0, 404);
    assert_eq!(server.ask("GET /render", "", "").refusal().0, 405);
}

#[test]
fn no_request_can_name_a_file_or_a_url() {
    let server = Server::start(&[]);
    let (own, logo) = (format!("http://{}/icon.svg", server.address), server.folder.path("logo.svg"));
    for (keys, path) in [
        (json!({"data": "secret.csv"}), "data"),
        (json!({"data": server.folder.path("sales.csv")}), "data"),
        (json!({"data": "*.csv"}), "data"),
        (json!({"data": "-"}), "data"),
        (json!({"data": own}), "data"),
        (json!({"theme": "brand.toml"}), "theme"),
        (json!({"theme": {"extends": "./brand.toml"}}), "theme.extends"),
        (json!({"theme": {"extends": "light", "logotypes": {"logo": "logo.svg"}}}), "theme.logotypes.logo"),
        (json!({"theme": {"logotypes": {"logo": format!("file://{}", logo.display())}}}), "theme.logotypes.logo"),
        (json!({"theme": {"extends": "light", "logotypes": {"logo": own}}}), "theme.logotypes.logo"),
        (json!({"catalog": "fr.po"}), "catalog"),
    ] {
        assert_eq!(server.post("/render", &bar(keys.clone())).refusal(), (400, path.into()), "{keys}");
        assert_eq!(server.post("/page/preview", &bar(keys)).json()["error"]["key"], path);
    }
    for option in ["theme=brand.toml", "font=logo.svg", "data=secret.csv"] {
        assert_eq!(server.post(&format!("/render?{option}"), FIGURE).refusal().0, 400);
    }
    assert_eq!(server.post("/page/open", &bar(json!({"data": "secret.csv"}))).refusal(), (400, "data".into()));
    let pictured = json!({"data": [], "layout": {"images": [{"source": logo, "sizex": 1, "sizey": 1}]}});
    assert_eq!(server.post("/render?strict", &pictured).refusal().0, 422);
}

#[test]
fn the_version_of_plotly_is_an_option() {
    let server = Server::start(&[]);
    let figure = json!({"data": [{"type": "bar", "y": [1], "marker": {"color": "rgb(255, 0, 0, 0.5)"}}]});
    let color = |query: &str| {
        server.post(&format!("/render?format=plotly.json{query}"), &figure).json()["data"][0]["marker"]["color"].clone()
    };
    assert_eq!([color(""), color("&plotly=3")], ["rgba(255,0,0,0.5)", "#ff0000"]);
    assert_eq!(server.post("/render?plotly=2", &figure).refusal(), (400, "?plotly".into()));
}

#[test]
fn users_text_stays_text_in_headers() {
    let rule =
        json!({"selector": {"type": "by_category_name", "names": ["é\r\nSet-Cookie: a"]}, "assigner": "by_category"});
    let spec = bar(json!({"alt": "a\r\nSet-Cookie: b", "color_rules": [rule]}));
    let reply = Server::start(&[]).post("/render", &spec);
    assert!(reply.head.is_ascii() && !reply.head.to_lowercase().contains("\nset-cookie"));
    assert_eq!(reply.header("stillplot-warning-count"), "1");
    let warnings: Value = serde_json::from_str(reply.header("stillplot-warnings")).unwrap();
    assert_eq!(warnings[0]["key"], "color_rules[0].selector.names");
}

#[test]
fn it_checks_the_host_the_site_and_the_token() {
    let server = Server::start(&["--token", "sesame", "--allow-host", "charts.test"]);
    let hosts = [("localhost:1", 200), ("[::1]", 200), ("charts.test", 200), ("127.0.0.1.other.test", 403), ("", 403)];
    for (host, status) in hosts {
        assert_eq!(server.ask("GET /", &format!("Host: {host}\r\n"), "").status, status, "{host}");
    }
    for (headers, status) in [
        ("", 401),
        ("Authorization: Bearer sesam\r\n", 401),
        ("Authorization: Bearer sesame\r\n", 200),
        ("Authorization: Bearer sesame\r\nSec-Fetch-Site: cross-site\r\n", 403),
    ] {
        assert_eq!(server.ask("POST /render", headers, FIGURE).status, status, "{headers}");
    }
    assert_eq!(server.ask("GET /page/offer", "", "").refusal().0, 401);
}

#[test]
fn a_large_body_is_refused_at_once() {
    let server = Server::start(&["--max-body", "0.001"]);
    assert_eq!(Reply::after(server.begin("POST /render", "Content-Length: 2000\r\n"), "").refusal().0, 413);
    let chunked = server.begin("POST /render", "Transfer-Encoding: chunked\r\n");
    assert_eq!(Reply::after(chunked, format!("800\r\n{}\r\n", " ".repeat(0x800))).refusal().0, 413);
    assert_eq!(server.post("/render", FIGURE).status, 200);
}

#[test]
fn a_body_that_never_comes_times_out() {
    let server = Server::start(&["--timeout", "0.2"]);
    assert_eq!(Reply::after(server.begin("POST /render", "Content-Length: 9\r\n"), "{").refusal().0, 408);
}

#[cfg(unix)]
#[test]
fn when_told_to_end_it_finishes_what_has_begun() {
    let mut server = Server::start(&[]);
    let (begun, _idle) = (server.admitted(), TcpStream::connect(&server.address).unwrap());
    let signal = format!("kill -TERM {}", server.process.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert_eq!(Reply::after(begun, FIGURE).status, 200);
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn the_page_opens_each_table_on_a_sensible_chart() {
    let tables = ["tips", "stocks", "gapminder"].map(|name| repo(&format!("examples/{name}.csv")));
    let server = Server::start(&[&tables[0], &tables[1], &tables[2]]);
    let start = |keys: Value| server.post("/page/start", &keys).json();
    let tips = start(json!({"data": "tips"}));
    assert_eq!((&tips["strategy"], &tips["category_variables"]), (&json!("bar"), &json!(["day"])));
    assert_eq!(start(json!({"data": "stocks"}))["category_variable"], "symbol");
    assert_eq!(start(json!({"data": "gapminder"}))["aggregation"]["field"], "life_expectancy");
    assert_eq!(start(json!({"data": "gapminder", "strategy": "pie"}))["aggregation"]["field"], "population");
    for strategy in ["grouped_bar", "pie", "sunburst", "heatmap", "grouped_boxplot", "kpi", "table"] {
        let preview = server.post("/page/preview", &start(json!({"data": "tips", "strategy": strategy}))).json();
        assert!(preview["svg"].is_string(), "{strategy}: {preview}");
    }
    let view = std::fs::read_to_string(repo("tests/fixtures/views/bar.json")).unwrap();
    assert_eq!(server.post("/page/open", &view).json()["sort_by_value"], "descending");
    assert_eq!(server.post("/render", &view).status, 200);
}
