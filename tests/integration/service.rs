//! The service, started on a free port of loopback and asked over plain sockets.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::support::Folder;

pub const SALES: &str = "region,revenue\nNorth,3\nSouth,5\n";
pub const FIGURE: &str = r#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#;

/// It serves `sales.csv`. Its working folder holds other files, which it must not read.
pub struct Server {
    pub process: Child,
    pub address: String,
    pub folder: Folder,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Server {
    pub fn start(flags: &[&str]) -> Self {
        let folder = Folder::new();
        folder.write("sales.csv", SALES).write("secret.csv", SALES).write("brand.toml", "extends = 'dark'");
        folder.write("logo.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>"#);
        folder.write("fr.po", "msgid \"Others\"\nmsgstr \"Le reste\"\n");
        let mut command = folder.command(&["serve", "sales.csv", "--port", "0", "--no-system-fonts"]);
        command.args(flags);
        Self::spawn(command, folder)
    }

    /// With no table, in a process that may have only so many files and sockets open.
    #[cfg(unix)]
    pub fn with_open_files(most: usize) -> Self {
        let mut command = Command::new("sh");
        let script = format!("ulimit -n {most} && exec \"$0\" serve --port 0 --no-system-fonts");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_stillplot")]);
        Self::spawn(command, Folder::new())
    }

    fn spawn(mut command: Command, folder: Folder) -> Self {
        command.env_remove("STILLPLOT_TOKEN").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { process, address: line.trim().trim_start_matches("http://").trim_end_matches('/').to_owned(), folder }
    }

    /// Sends a request's head. `headers` each end in a line break.
    pub fn begin(&self, line: &str, headers: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let host = if headers.contains("Host:") { String::new() } else { format!("Host: {}\r\n", self.address) };
        stream.write_all(format!("{line} HTTP/1.1\r\n{host}Connection: close\r\n{headers}\r\n").as_bytes()).unwrap();
        stream
    }

    pub fn ask(&self, line: &str, headers: &str, body: impl AsRef<[u8]>) -> Reply {
        let stream = self.begin(line, &format!("{headers}Content-Length: {}\r\n", body.as_ref().len()));
        Reply::after(stream, body)
    }

    pub fn post(&self, target: &str, body: &(impl ToString + ?Sized)) -> Reply {
        self.ask(&format!("POST {target}"), "", body.to_string())
    }

    /// A request that the server has begun, and whose body, [`FIGURE`], is yet to be sent.
    pub fn admitted(&self) -> TcpStream {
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
    pub fn after(mut stream: TcpStream, body: impl AsRef<[u8]>) -> Self {
        stream.write_all(body.as_ref()).unwrap();
        let (mut stream, mut head) = (BufReader::new(stream), String::new());
        while stream.read_line(&mut head).unwrap() > 2 {}
        let mut reply = Self { status: head[9..12].parse().unwrap(), head, body: Vec::new() };
        reply.body = vec![0; reply.header("content-length").parse().unwrap()];
        stream.read_exact(&mut reply.body).unwrap();
        reply
    }

    pub fn header(&self, name: &str) -> &str {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The status, and the key in the error.
    #[track_caller]
    pub fn refusal(&self) -> (u16, String) {
        assert_eq!(self.header("content-type"), "application/json");
        let error = &self.json()["error"];
        assert!(error["message"].is_string(), "{error}");
        (self.status, error["key"].as_str().unwrap_or_default().to_owned())
    }
}
