//! `stillplot serve`: the page and the render service.

use std::net::{IpAddr, Ipv4Addr};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use serde_json::json;

use super::options::{DrawOptions, positive};
use super::table_options::ReadFlags;
use super::{Outcome, console};
use crate::app::serve::Server;
use crate::base::error::{Error, Result};
use crate::base::limits::{REQUEST_BYTES, REQUEST_SECONDS, WAITING_REQUESTS};
use crate::jobs::input::{Overrides, stem};
use crate::jobs::spec::Spec;
use crate::theme::Theme;

const MIB: f64 = (1 << 20) as f64;

#[derive(Args)]
pub(super) struct Serve {
    /// A table that specs can name by its file's stem
    #[arg(value_name = "TABLE")]
    tables: Vec<PathBuf>,
    /// The port; 0 is any free one
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// The address to listen on; 0.0.0.0 is all of this machine's
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    host: IpAddr,
    /// A host name to answer to beside loopback's, as behind a proxy; may be repeated
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// The bearer token that requests must have
    #[arg(long, env = "STILLPLOT_TOKEN", hide_env_values = true, value_parser = token)]
    token: Option<String>,
    /// A theme file that specs can name by its stem; may be repeated
    #[arg(long, value_name = "FILE")]
    theme: Vec<PathBuf>,
    /// The largest body of a request
    #[arg(long, value_name = "MIB", default_value_t = REQUEST_BYTES as f64 / MIB, value_parser = positive)]
    max_body: f64,
    /// The time that a request has to be sent, to wait and to be drawn
    #[arg(long, value_name = "SECONDS", default_value_t = REQUEST_SECONDS as f64, value_parser = positive)]
    timeout: f64,
    /// The charts to draw at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The requests that may wait for their turn
    #[arg(long, value_name = "N", default_value_t = WAITING_REQUESTS)]
    queue: usize,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    draw: DrawOptions,
}

impl Serve {
    pub(super) fn run(self) -> Outcome {
        let listening = self.server()?.bind((self.host, self.port).into())?;
        if !self.host.is_loopback() && self.token.is_none() {
            console::note("warning: whoever can reach this address can read the tables; --token prevents that");
        }
        console::print(format_args!("http://{}/", listening.address()))?;
        console::note("Open this address to build a chart, or post to /render. Ctrl-C stops the server.");
        Ok(listening.run()?)
    }

    fn server(&self) -> Result<Server> {
        let mut server = Server::new()
            .renderer(self.draw.renderer()?)
            .max_body((self.max_body * MIB) as usize)
            .timeout(Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX))
            .queue(self.queue);
        server = self.jobs.into_iter().fold(server, Server::threads);
        server = self.token.iter().fold(server, Server::token);
        server = self.allow_host.iter().fold(server, Server::allow_host);
        for path in &self.theme {
            let theme = Theme::from_file(path)?;
            theme.check()?;
            server = server.theme(&stem(path), theme);
        }
        let reading = Overrides { keys: self.read.keys(), ..Overrides::default() };
        for path in &self.tables {
            let spec = reading.spec(Spec::from_value(json!({"data": path.to_string_lossy()}))?);
            server = server.table(&stem(path), &spec.table()?)?;
        }
        Ok(server)
    }
}

/// An empty token is mostly a variable that was not set, and a header holds only ASCII.
fn token(text: &str) -> Result<String> {
    let is_sendable = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
    is_sendable
        .then(|| text.to_owned())
        .ok_or_else(|| Error::invalid("a token is ASCII, with no spaces, and not empty"))
}
