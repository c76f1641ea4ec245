//! The service, started on a free port of loopback and asked over plain sockets.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, repo};

const SALES: &str = "region,revenue\nNorth,3\nSouth,5\n";
const FIGURE: &str = r#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#;

/// It serves `sales.csv`. Its working folder holds other files, which it must not read.
struct Server {
    process: Child,
    address: String,
    folder: Folder,
}

struct Reply {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        let folder = Folder::new();
        folder.write("sales.csv", SALES).write("secret.csv", SALES).write("brand.toml", "extends = 'dark'");
        folder.write("logo.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>"#);
        folder.write("fr.po", "msgid \"Others\"\nmsgstr \"Le reste\"\n");
        let mut command = folder.command(&["serve", "sales.csv", "--port", "0", "--no-system-fonts"]);
        command.args(flags).env_remove("STILLPLOT_TOKEN").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { process, address: line.trim().trim_start_matches("http://").trim_end_matches('/').to_owned(), folder }
    }

    /// Sends a request's head. `headers` each end in a line break.
    fn begin(&self, line: &str, headers: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let host = if headers.contains("Host:") { String::new() } else { format!("Host: {}\r\n", self.address) };
        stream.write_all(format!("{line} HTTP/1.1\r\n{host}Connection: close\r\n{headers}\r\n").as_bytes()).unwrap();
        stream
    }

    fn ask(&self, line: &str, headers: &str, body: &str) -> Reply {
        let stream = self.begin(line, &format!("{headers}Content-Length: {}\r\n", body.len()));
        Reply::after(stream, body)
    }

    fn post(&self, target: &str, body: &(impl ToString + ?Sized)) -> Reply {
        self.ask(&format!("POST {target}"), "", &body.to_string())
    }

    /// A request that has its place in the queue, and whose body, [`FIGURE`], is yet to be sent.
    fn admitted(&self) -> TcpStream {
        let headers = format!("Expect: 100-continue\r\nContent-Length: {}\r\n", FIGURE.len());
        let (mut stream, mut answer) = (self.begin("POST /render", &headers), [0; 25]);
        stream.read_exact(&mut answer).unwrap();
        assert_eq!(&answer, b"HTTP/1.1 100 Continue\r\n\r\n");
        stream
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Reply {
    fn after(mut stream: TcpStream, body: &str) -> Self {
        stream.write_all(body.as_bytes()).unwrap();
        let (mut stream, mut head) = (BufReader::new(stream), String::new());
        while stream.read_line(&mut head).unwrap() > 2 {}
        let mut reply = Self { status: head[9..12].parse().unwrap(), head, body: Vec::new() };
        reply.body = vec![0; reply.header("content-length").parse().unwrap()];
        stream.read_exact(&mut reply.body).unwrap();
        reply
    }

    fn header(&self, name: &str) -> &str {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
    }

    fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The status, and the key in the error.
    #[track_caller]
    fn refusal(&self) -> (u16, String) {
        assert_eq!(self.header("content-type"), "application/json");
        let error = &self.json()["error"];
        assert!(error["message"].is_string(), "{error}");
        (self.status, error["key"].as_str().unwrap_or_default().to_owned())
    }
}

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
fn a_large_body_and_a_full_queue_are_refused_at_once() {
    let server = Server::start(&["--max-body", "0.001", "--jobs", "1", "--queue", "1"]);
    assert_eq!(Reply::after(server.begin("POST /render", "Content-Length: 2000\r\n"), "").refusal().0, 413);
    let chunked = server.begin("POST /render", "Transfer-Encoding: chunked\r\n");
    assert_eq!(Reply::after(chunked, &format!("800\r\n{}\r\n", " ".repeat(0x800))).refusal().0, 413);

    let waiting = [server.admitted(), server.admitted()];
    let refused = server.post("/render", FIGURE);
    assert_eq!((refused.refusal().0, refused.header("retry-after")), (503, "1"));
    assert_eq!(server.ask("GET /healthz", "", "").status, 200);
    assert_eq!(waiting.map(|stream| Reply::after(stream, FIGURE).status), [200, 200]);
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
    for strategy in ["grouped_bar", "pie", "sunburst", "heatmap", "grouped_boxplot"] {
        let preview = server.post("/page/preview", &start(json!({"data": "tips", "strategy": strategy}))).json();
        assert!(preview["svg"].is_string(), "{strategy}: {preview}");
    }
    let view = std::fs::read_to_string(repo("tests/fixtures/views/bar.json")).unwrap();
    assert_eq!(server.post("/page/open", &view).json()["sort_by_value"], "descending");
    assert_eq!(server.post("/render", &view).status, 200);
}
