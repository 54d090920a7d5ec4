//! The one place that touches the network: Destatis's web service over HTTP.
#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{Text, text};
use crate::job::{Outage, Query, Reply, Service};

const SERVER: &str = "https://genesis.destatis.de/genesisWS/rest/2020";
/// An answer can take minutes.
const PATIENCE: Duration = Duration::from_secs(600);

pub struct Destatis<'d> {
    agent: ureq::Agent,
    address: String,
    token: Option<String>,
    progress: &'d dyn Fn(&Text),
}

fn is_loopback(uri: &Uri) -> bool {
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}

/// So that the token is never sent in the clear.
fn safe_address(server: &str) -> Result<Uri, Diagnostic> {
    let is_safe = |uri: &Uri| {
        let has_user = uri.authority().is_none_or(|authority| authority.as_str().contains('@'));
        !has_user
            && uri.query().is_none()
            && (uri.scheme_str() == Some("https") || (uri.scheme_str() == Some("http") && is_loopback(uri)))
    };
    server.parse().ok().filter(is_safe).ok_or_else(|| {
        let message = text!(
            "--server must be an https address; plain http goes only to this computer",
            "--server muss eine https-Adresse sein; unverschlüsselt geht es nur zu diesem Rechner"
        );
        Diagnostic::error(Code::Usage, message).help(text!(
            "For example: {server}",
            "Zum Beispiel: {server}",
            server = SERVER
        ))
    })
}

fn patience() -> Result<Duration, Diagnostic> {
    let Ok(written) = std::env::var("GENESIS_TIMEOUT") else { return Ok(PATIENCE) };
    written.trim().parse::<u16>().map(|seconds| Duration::from_secs(seconds.into())).map_err(|_| {
        let message =
            text!("GENESIS_TIMEOUT is not a number of seconds", "GENESIS_TIMEOUT ist keine Zahl von Sekunden");
        Diagnostic::error(Code::Usage, message).help(text!("For example: 600", "Zum Beispiel: 600"))
    })
}

impl<'d> Destatis<'d> {
    pub fn new(
        server: Option<&str>,
        token: Option<String>,
        progress: &'d dyn Fn(&Text),
    ) -> Result<Destatis<'d>, Diagnostic> {
        let server = server.unwrap_or(SERVER).trim_end_matches('/');
        // A proxy would get the token in the clear.
        let is_local = is_loopback(&safe_address(server)?);
        #[expect(deprecated, reason = "the other provider needs CMake and an assembler to build")]
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
        let config = ureq::Agent::config_builder()
            .tls_config(tls.build())
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_local))
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_connect(Some(Duration::from_secs(30)))
            .timeout_global(Some(patience()?))
            .user_agent(concat!("tariff/", env!("CARGO_PKG_VERSION")));
        let token = token
            .or_else(|| std::env::var("GENESIS_TOKEN").ok())
            .map(|token| token.trim().to_owned())
            .filter(|token| !token.is_empty());
        if token.as_ref().is_some_and(|token| !token.bytes().all(|byte| byte.is_ascii_graphic())) {
            let message = text!(
                "The token has blanks or other characters that no token has",
                "Der Token enthält Leerzeichen oder andere unzulässige Zeichen"
            );
            return Err(Diagnostic::error(Code::Usage, message).help(text!(
                "Copy it again from your account at Destatis.",
                "Kopieren Sie ihn erneut aus Ihrem Konto bei Destatis."
            )));
        }
        Ok(Destatis { agent: config.build().into(), address: format!("{server}/data/tablefile"), token, progress })
    }
}

/// A server may quote the token in its messages.
fn without(token: &str, body: Vec<u8>) -> Vec<u8> {
    if body.starts_with(b"PK") || memchr::memmem::find(&body, token.as_bytes()).is_none() {
        return body;
    }
    String::from_utf8_lossy(&body).replace(token, "…").into_bytes()
}

impl Service for Destatis<'_> {
    fn post(&self, query: &Query) -> Result<Reply, Outage> {
        let token = self.token.as_deref().ok_or(Outage::NoToken)?;
        let outage = |error| match error {
            ureq::Error::Timeout(_) => Outage::TimedOut,
            ureq::Error::Io(error)
                if matches!(error.kind(), std::io::ErrorKind::UnexpectedEof | std::io::ErrorKind::ConnectionReset) =>
            {
                Outage::CutOff
            }
            other => Outage::Unreachable(other.to_string().replace(token, "…")),
        };
        let request = self.agent.post(&self.address).header("username", token).header("password", "");
        let mut response = request
            .content_type("application/x-www-form-urlencoded; charset=UTF-8")
            .send_form(query.fields())
            .map_err(outage)?;
        let body = response.body_mut().with_config().limit(limits::DATA_BYTES as u64).read_to_vec().map_err(outage)?;
        Ok(Reply { status: response.status().as_u16(), body: without(token, body) })
    }

    fn pause(&self, retry: u32) {
        std::thread::sleep(Duration::from_millis(250 << retry));
    }

    fn tell(&self, progress: &Text) {
        (self.progress)(progress);
    }
}
