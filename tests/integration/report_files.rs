//! Report files: their blocks, a report for each customer, and what each may hold.

use serde_json::{Value, json};
use stillplot::report::{Report, ReportSpec};
use stillplot::{Fonts, Renderer};

use crate::service::Server;
use crate::support::{Folder, repo};

const ORDERS: &str = "customer,email,product,amount,date
Acme,a@example.com,Anvils,120,2025-10-03
Acme,,Rope,30,2025-11-04
Acme,a@example.com,Anvils,50,2025-11-20
Hooli,h@example.com,Servers,98765,2025-11-02
Hooli,h@example.com,Rope,4321,2025-11-09
";

const STATEMENT: &str = r#"title = "Statement for {customer}"
data = "orders.csv"
as_of = "2025-11-30"
footer = "Questions? billing@example.com"
mail = { from = "reports@example.com", to = "{email}" }

[[blocks]]
row = [{ strategy = "kpi", title = "Spend", aggregation = "sum:amount", date_variable = "date", compare = "none" }, { text = "Hello **{customer}**" }]

[[blocks]]
heading = "Products"

[[blocks]]
strategy = "pie"
category_variables = ["product"]
aggregation = "sum:amount"

[[blocks]]
strategy = "table"
category_variables = ["product"]
columns = [{ aggregation = "sum:amount", label = "Spend" }]
totals = true
"#;

fn renderer() -> Renderer {
    Renderer::with_fonts(Fonts::bundled())
}

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("orders.csv", ORDERS).write("statement.toml", STATEMENT);
    folder
}

fn rows() -> Value {
    json!([{"k": "a", "g": "x", "v": 1}, {"k": "b", "g": "y", "v": 2}, {"k": "c", "g": "y", "v": 4}])
}

fn built(keys: Value) -> Report {
    ReportSpec::from_value(keys).unwrap().build().unwrap()
}

fn text_of(report: &Report) -> String {
    report.to_email(&renderer()).unwrap().text
}

#[test]
fn each_customer_gets_the_file_that_a_table_of_only_their_rows_gives() {
    let folder = folder();
    folder.run("report statement.toml --each customer --out-dir out --format pdf,eml,html").succeeds();
    assert_eq!(folder.list("out").len(), 6);
    // Nothing of another customer's can then be in a legend, an axis, a colour, alt text or metadata.
    for customer in ["Acme", "Hooli"] {
        let own = ORDERS.lines().filter(|line| line.starts_with("customer") || line.starts_with(customer));
        folder.write("orders.csv", own.collect::<Vec<_>>().join("\n"));
        folder.run("report statement.toml -o alone.pdf -o alone.eml -o alone.html").succeeds();
        for kind in ["pdf", "eml", "html"] {
            let (among, alone) = (format!("out/statement-{customer}.{kind}"), format!("alone.{kind}"));
            assert!(folder.read(&among) == folder.read(&alone), "{among}");
        }
    }
    let head = "From: <reports@example.com>\r\nTo: <a@example.com>\r\nSubject: Statement for Acme\r\n";
    assert!(folder.text("out/statement-Acme.eml").starts_with(head));
}

#[test]
fn the_plain_part_has_the_figures_and_the_table() {
    let folder = folder();
    let all = ReportSpec::from_file(folder.path("statement.toml")).unwrap().results(Some("customer")).unwrap();
    let text = text_of(&all[0].build().unwrap());
    let table = "Product  Spend\n-------  -----\nAnvils     170\nRope        30\n-------  -----\nTotal      200\n";
    for part in ["Statement for Acme\n\nSpend, Nov 2025: 80\n\nHello Acme\n\nProducts\n========\n", table, "billing@"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_customer_with_two_values_or_no_address_fails_alone() {
    let folder = folder();
    folder.write("orders.csv", format!("{ORDERS}Hooli,x@example.com,Rope,1,2025-11-09\nInitech,,Rope,1,2025-11-09\n"));
    let run = folder.run("report statement.toml --each customer --out-dir out --format pdf,eml --json -j 1");
    let run = run.exits(1, &["2 of 3 reports failed"]);
    let lines: Vec<Value> = run.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(folder.list("out"), ["statement-Acme.eml", "statement-Acme.pdf"]);
    let message =
        "`{email}` needs one value, and `email` has 2 for this `customer`: `h@example.com` and `x@example.com`";
    assert_eq!((&lines[1]["error"]["message"], &lines[1]["error"]["line"]), (&json!(message), &json!(5)));
    assert_eq!(lines[2]["error"]["message"], "the table has no address for `{email}`");
    folder.run("report statement.toml -o a.pdf").exits(1, &["`customer` has 3", "--each customer"]);
    folder.run("report statement.toml --filter customer=Initech -o a.pdf").succeeds();
}

#[test]
fn an_error_names_its_line_and_its_key() {
    let folder = folder();
    for (right, wrong, words) in [
        ("\"sum:amount\", date", "\"sum:amont\", date", ["statement.toml:8", "blocks[0].row[0].aggregation"]),
        ("for {customer}", "for {custmer}", ["statement.toml:1", "did you mean `customer`"]),
        ("heading =", "headng =", ["statement.toml:10", "did you mean `heading`"]),
        ("totals = true", "total = true", ["statement.toml:22", "blocks[3].total"]),
        ("footer =", "foter =", ["statement.toml:4", "did you mean `footer`"]),
        ("reports@example.com", "reports", ["statement.toml:5", "mail.from"]),
        ("as_of =", "filter.regon = 1\nas_of =", ["statement.toml:3", "filter.regon"]),
        ("**{customer}**", "[x](javascript:y)", ["blocks[0].row[1].text", "https://"]),
        ("heading = \"Products\"", "chart = \"none.toml\"", ["none.toml", "none.toml"]),
    ] {
        folder.write("statement.toml", STATEMENT.replacen(right, wrong, 1));
        folder.run("report statement.toml --each customer --out-dir out").exits(1, &words);
        assert_eq!(folder.list("out"), [] as [&str; 0]);
    }
    folder.run("render statement.toml").exits(1, &["stillplot report"]);
}

#[test]
fn data_stays_text() {
    let name = "<b>*A*</b> [x](http://y) {k}\r\nBcc: eve@example.org";
    let mail = json!({"to": "{name} <a@example.com>", "subject": "{name}"});
    let blocks = json!([{"heading": "{name}"}, {"text": "{name}"}]);
    let report = built(json!({"title": "{name}", "data": [{"name": name, "k": 1}], "mail": mail, "blocks": blocks}));
    let email = report.to_email(&renderer()).unwrap();
    assert!(email.html.contains("&lt;b&gt;*A*&lt;/b&gt; [x](http://y) {k}") && !email.html.contains("<a "));
    let message = String::from_utf8(email.to_eml(&report.envelope().unwrap())).unwrap();
    let head = message.split("\r\n\r\n").next().unwrap();
    assert!(!head.contains("\r\nBcc"), "{head}");
}

#[test]
fn a_chart_takes_the_reports_keys_unless_it_has_its_own() {
    let kpi = |more: Value| {
        let mut keys = json!({"strategy": "kpi", "title": "V", "aggregation": "sum:v"});
        keys.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        keys
    };
    let blocks = [
        kpi(json!({})),
        kpi(json!({"filter": {"k": "b"}})),
        kpi(json!({"filter": {"g": "x"}, "fields": {"v": {"format": "$.0f"}}})),
        kpi(json!({"data": [{"v": 9}], "filter": {}})),
    ];
    let fields = json!({"v": {"format": ".1f"}});
    let report =
        built(json!({"data": rows(), "filter": {"g": "y"}, "fields": fields, "locale": "de", "blocks": blocks}));
    assert_eq!(text_of(&report), "Report\n\nV: 6,0\n\nV: 2,0\n\nV: $1\n\nV: 9,0\n");
}

#[test]
fn a_table_without_the_customer_is_shown_only_where_that_is_meant() {
    let spec = |each: bool| {
        let own = json!({"strategy": "kpi", "title": "All", "aggregation": "sum:v", "data": [{"v": 9}], "each": each});
        ReportSpec::from_value(json!({"data": rows(), "blocks": [own]})).unwrap().results(Some("g"))
    };
    assert!(spec(true).unwrap_err().help().unwrap().contains("each = false"));
    assert!(spec(false).unwrap().iter().all(|results| text_of(&results.build().unwrap()).contains("All: 9")));
}

#[test]
fn a_category_keeps_its_colour() {
    let pie = |kept: &[&str]| json!({"strategy": "pie", "category_variables": ["k"], "aggregation": "sum:v", "filter": {"k": kept}});
    let theme = json!({"palettes": {"categorical": ["#aa0000", "#00aa00", "#0000aa"]}});
    let report = built(
        json!({"data": rows(), "theme": theme, "blocks": [pie(&["a", "b", "c"]), pie(&["a"]), pie(&["b"]), pie(&["c"])]}),
    );
    let page = String::from_utf8(report.to_html(&renderer()).unwrap().bytes).unwrap();
    let colors = |figure: &str| ["#aa0000", "#00aa00", "#0000aa"].map(|color| figure.contains(color));
    let mut alone: Vec<_> = page.split("<figure>").skip(2).map(colors).collect();
    alone.sort_unstable();
    assert_eq!(alone, [[false, false, true], [false, true, false], [true, false, false]]);
}

#[test]
fn a_mail_that_gmail_would_cut_warns() {
    let report = |count: usize| {
        let data: Vec<_> = (0..count).map(|row| json!({"k": format!("row {row}"), "v": row})).collect();
        let table = json!({"strategy": "table", "category_variables": ["k"], "columns": [{"aggregation": "sum:v"}]});
        built(json!({"data": data, "blocks": [table]})).to_email(&renderer()).unwrap().warnings
    };
    assert_eq!(report(100), []);
    assert!(report(900)[0].message().contains("102 KB"));
}

#[test]
fn no_output_replaces_what_a_report_reads() {
    let folder = folder();
    let logo = std::fs::read(repo("examples/reports/logo.svg")).unwrap();
    folder.write("r.html", &logo).write("r.toml", "blocks = [{ image = 'r.html', alt = 'A logo' }]");
    folder.run("report r.toml -o r.html").exits(2, &["r.html"]);
    folder.run("report r.toml --out-dir . --format html").exits(1, &["r.html"]);
    assert_eq!(folder.read("r.html"), logo);
}

#[test]
fn the_service_makes_a_report_and_reads_no_file() {
    let server = Server::start(&[]);
    let kpi = json!({"strategy": "kpi", "aggregation": "sum:revenue"});
    let report = |data: &str, block: Value| json!({"title": "Sales", "data": data, "blocks": [block]});
    let reply = server.post("/report?pdf_standard=a-2b,ua-1", &report("sales", kpi.clone()));
    assert_eq!(reply.header("content-type"), "application/pdf");
    server.folder.write("r.json", report("sales.csv", kpi.clone()).to_string());
    let line = "report r.json -o - --format pdf --pdf-standard a-2b,ua-1 --no-system-fonts";
    assert!(reply.body == server.folder.run(line).succeeds().stdout);
    assert_eq!(
        server.post("/report?format=eml", &report("sales", kpi.clone())).header("content-type"),
        "message/rfc822"
    );
    for (body, key) in [
        (report("sales.csv", kpi), "data"),
        (report("sales", json!({"chart": "r.json"})), "blocks[0].chart"),
        (report("sales", json!({"image": "sales.csv"})), "blocks[0].image"),
        (report("sales", json!({"strategy": "kpi", "aggregation": "count", "data": "sales.csv"})), "blocks[0].data"),
        (report("sales", json!({"strategy": "kpi", "aggregation": "count", "theme": "brand.toml"})), "blocks[0].theme"),
    ] {
        assert_eq!(server.post("/report", &body).refusal(), (400, key.into()));
    }
}

#[test]
fn a_pdf_that_cannot_meet_its_standard_says_why() {
    let folder = Folder::new();
    folder.write("logo.svg", std::fs::read(repo("examples/reports/logo.svg")).unwrap());
    folder.write("r.toml", "blocks = [{ image = 'logo.svg' }]");
    folder.run("report r.toml -o r.pdf --pdf-standard ua-1").exits(1, &["no alt text"]);
    folder.write("r.toml", "blocks = [{ text = '東京' }]");
    folder.run("report r.toml -o r.pdf --pdf-standard a-2b --no-system-fonts").exits(1, &["no font has"]);
    assert_eq!(folder.list("."), ["logo.svg", "r.toml"]);
}
