//! The service keeps to HTTP's rules, and no client can hold it for itself.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

use serde_json::json;

use crate::service::{FIGURE, Reply, Server};

const FORM: &str = "strategy=bar&data=sales&category_variables=region&aggregation=sum:revenue";
const FORM_TYPE: &str = "Content-Type: application/x-www-form-urlencoded";

/// All that the server says to these bytes, after which the client closes its sending side.
fn exchange(server: &Server, request: &str) -> String {
    let (mut stream, mut answer) = (TcpStream::connect(&server.address).unwrap(), Vec::new());
    stream.write_all(request.as_bytes()).unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    stream.read_to_end(&mut answer).unwrap();
    String::from_utf8_lossy(&answer).into_owned()
}

/// Sends a figure that takes many minutes to paint: each of its shapes tints 16 million pixels.
fn endless(server: &Server) -> TcpStream {
    let shape = json!({"type": "rect", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": 1,
        "fillcolor": "red", "opacity": 0.5});
    let figure = json!({"data": [], "layout": {"width": 4000, "height": 4000, "shapes": vec![shape; 20_000]}});
    let body = figure.to_string();
    let mut stream = server.begin("POST /render", &format!("Content-Length: {}\r\n", body.len()));
    stream.write_all(body.as_bytes()).unwrap();
    stream
}

/// Asks until the answer has this status. The bound only keeps a failing test from hanging.
#[track_caller]
fn until(server: &Server, status: u16) -> Reply {
    for _ in 0..600 {
        assert_eq!(server.ask("GET /healthz", "", "").status, 200);
        let reply = server.post("/render?format=csv", FIGURE);
        if reply.status == status {
            return reply;
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    panic!("no answer was {status}");
}

#[test]
fn a_probe_may_call_it_by_any_address() {
    let server = Server::start(&["--allow-host", "charts.test"]);
    for (line, host, status) in [
        ("GET /healthz", "10.1.2.3:8080", 200),
        ("GET /", "10.1.2.3:8080", 403),
        ("GET /", "CHARTS.test.:80", 200),
        ("GET http://other.test/", "localhost", 403),
        ("GET http://localhost/", "other.test", 200),
        ("GET /", "other.test@localhost", 400),
        ("GET /", "localhost\r\nHost: other.test", 400),
    ] {
        assert_eq!(server.ask(line, &format!("Host: {host}\r\n"), "").status, status, "{line} {host}");
    }
    assert!(exchange(&server, "GET / HTTP/1.1\r\n\r\n").starts_with("HTTP/1.1 400"));
    assert!(exchange(&server, "GET /healthz HTTP/1.0\r\n\r\n").starts_with("HTTP/1.0 200"));
}

#[test]
fn methods_and_expectations_get_the_statuses_of_the_standard() {
    let server = Server::start(&[]);
    assert_eq!(server.ask("GET /render", "", "").header("allow"), "POST");
    assert_eq!(server.ask("DELETE /healthz", "", "").header("allow"), "GET,HEAD");
    assert_eq!(server.ask("BREW /render", "", "").refusal().0, 501);
    assert_eq!(server.ask("POST /render", "Expect: wonders\r\n", "").refusal().0, 417);
    let zipped = server.begin("POST /render", "Transfer-Encoding: gzip, chunked\r\n");
    assert_eq!(Reply::after(zipped, "0\r\n\r\n").refusal().0, 501);
    let head = exchange(&server, "HEAD /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n");
    assert!(head.starts_with("HTTP/1.1 200") && head.contains("content-length: 15\r\n") && head.ends_with("\r\n\r\n"));
    assert_eq!(server.ask("POST /nowhere", "", vec![b' '; 4 << 20]).refusal().0, 404);
}

#[test]
fn a_body_that_it_cant_read_gets_415() {
    let server = Server::start(&[]);
    for headers in ["Content-Encoding: GZIP\r\n", "Content-Encoding: identity, br\r\n", ""] {
        let reply = server.ask("POST /render", headers, b"\x1f\x8b\x08\x00");
        assert_eq!((reply.refusal().0, reply.header("accept-encoding")), (415, "identity"), "{headers}");
    }
    assert_eq!(server.ask("POST /render", "Content-Encoding: identity\r\n", FIGURE).status, 200);
    for (kind, body) in [("multipart/form-data; boundary=x", &b"--x\r\n"[..]), ("text/plain; charset=ibm037", b"\xc0")]
    {
        let reply = server.ask("POST /render", &format!("Content-Type: {kind}\r\n"), body);
        assert_eq!((reply.refusal().0, reply.header("accept-encoding")), (415, ""), "{kind}");
    }
}

#[test]
fn text_arrives_as_it_was_typed() {
    let server = Server::start(&[]);
    let alt = |kind: &str, body: &[u8]| {
        let reply = server.ask("POST /render?format=csv", &format!("{kind}\r\n"), body);
        assert_eq!(reply.status, 200, "{kind}: {}", String::from_utf8_lossy(&reply.body));
        serde_json::from_str::<String>(reply.header("stillplot-alt")).unwrap()
    };
    for (parameter, value, expected) in [
        ("", "Bo's", "Bo's"),
        ("", "a \"b\" {c}: d\r\n", "a \"b\" {c}: d"),
        ("", "5%+1", "5% 1"),
        ("; charset=UTF-8", "%C3%A9", "é"),
        (";charset=\"ISO-8859-1\"", "%E9+%2B%26", "é +&"),
        ("; charset=ISO-8859-1", "%C3%A9", "é"),
        ("; charset=Shift_JIS", "%95%5C", "表"),
    ] {
        let kind = FORM_TYPE.to_uppercase() + parameter;
        assert_eq!(alt(&kind, format!("{FORM}&alt={value}").as_bytes()), expected);
    }
    let toml = "alt='&strategy=pie&'\nstrategy='bar'\ndata='sales'\ncategory_variables='region'\naggregation='count'";
    assert_eq!(alt(FORM_TYPE, toml.as_bytes()), "&strategy=pie&");
    let greek = toml.replace("&strategy=pie&", "α");
    assert_eq!(alt("Content-Type: text/plain; charset=iso-8859-7", &encoding_rs::ISO_8859_7.encode(&greek).0), "α");
    let wide: Vec<u8> = greek.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(alt("Content-Type: text/plain; charset=utf-16be", &wide), "α");
    let broken = server.ask("POST /render", &format!("{FORM_TYPE}\r\n"), "strategy='bar'\ndata=");
    assert_eq!(broken.json()["error"]["line"], 2);
}

#[test]
fn a_client_that_closes_its_sending_side_gets_its_answers() {
    let server = Server::start(&[]);
    let head =
        format!("POST /render?format=svg HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n", FIGURE.len());
    let answers = exchange(&server, &(head.clone() + FIGURE).repeat(2));
    assert_eq!((answers.matches("HTTP/1.1 200 OK").count(), answers.matches("</svg>").count()), (2, 2));
    assert!(exchange(&server, &(head + "{")).starts_with("HTTP/1.1 400"));
}

#[test]
fn work_stops_at_the_timeout() {
    let server = Server::start(&["--jobs", "1", "--queue", "0", "--timeout", "2"]);
    let stream = endless(&server);
    stream.shutdown(Shutdown::Write).unwrap();
    let reply = Reply::after(stream, "");
    assert!(reply.head.starts_with("HTTP/1.1 408"), "{}", reply.head);
    until(&server, 200);
}

#[test]
fn a_full_queue_is_refused_and_work_stops_when_its_client_has_gone() {
    let server = Server::start(&["--jobs", "1", "--queue", "0", "--timeout", "9999"]);
    // Asking takes the one place for a moment, and the figure may come just then.
    let mut held = None;
    for _ in 0..20 {
        let stream = endless(&server);
        std::thread::sleep(Duration::from_millis(300));
        let reply = server.post("/render?format=csv", FIGURE);
        if reply.status == 503 {
            held = Some((stream, reply));
            break;
        }
    }
    let (stream, refused) = held.unwrap();
    assert_eq!((refused.refusal().0, refused.header("retry-after")), (503, "1"));
    assert_eq!(server.ask("GET /healthz", "", "").status, 200);
    drop(stream);
    until(&server, 200);
}

#[test]
fn clients_that_stall_take_no_place_in_the_queue() {
    let server = Server::start(&["--jobs", "1", "--queue", "1"]);
    let stalled = [(); 9].map(|()| server.admitted());
    assert_eq!(server.post("/render", FIGURE).status, 200);
    assert_eq!(stalled.map(|stream| Reply::after(stream, FIGURE).status), [200; 9]);
}

#[cfg(unix)]
#[test]
fn when_sockets_run_out_the_longest_idle_gives_way() {
    let server = Server::with_open_files(64);
    let mut idle: Vec<TcpStream> = (0..150).map(|_| TcpStream::connect(&server.address).unwrap()).collect();
    for stream in &mut idle[100..] {
        stream.write_all(b"POST /render HTTP/1.1\r\nHost: localhost\r\nContent-").ok();
    }
    assert_eq!(server.ask("GET /healthz", "", "").status, 200);
    assert_eq!(server.post("/render", FIGURE).status, 200);
    assert_eq!(idle[0].read(&mut [0]).unwrap(), 0);
}
