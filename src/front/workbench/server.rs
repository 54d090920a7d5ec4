//! HTTP on the loopback address, for one browser that knows the token.

#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::call;
use super::disk::DiskHost;
use super::routes::{Workbench, takes_file};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::hash::{hexadecimal, sha256};
use crate::base::limits;
use crate::base::text::{Lang, Localize, text};
use crate::job::DataOptions;
use crate::report::page::STYLE;

/// The browser keeps unsaved text by port, so the same one is tried first each time.
const USUAL_PORT: u16 = 24_040;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const PLAIN: &str = "text/plain; charset=utf-8";

macro_rules! scripts {
    ($($name:literal),+ $(,)?) => { &[$((concat!($name, ".js"), include_str!(concat!("web/", $name, ".js")))),+] };
}

#[rustfmt::skip]
const SCRIPTS: &[(&str, &str)] = scripts![
    "main", "transport", "api", "dom", "dialogs", "drafts", "contract", "filing", "dropping", "layout", "manual",
    "editor", "completion", "finding", "hover", "problems", "tools",
    "results", "choice", "fields", "downloads", "grid",
    "adjustment", "entries", "what-if", "list", "findings", "comparison", "refund", "setup", "proofreading",
];

/// The type and content of a part of the page.
fn asset(name: &str) -> Option<(&'static str, &'static str)> {
    match name {
        "" => Some(("text/html; charset=utf-8", include_str!("web/index.html"))),
        "page.css" => Some(("text/css; charset=utf-8", STYLE)),
        "workbench.css" => Some(("text/css; charset=utf-8", include_str!("web/workbench.css"))),
        _ => {
            SCRIPTS.iter().find(|(own, _)| *own == name).map(|(_, script)| ("text/javascript; charset=utf-8", *script))
        }
    }
}

struct Reply {
    status: StatusCode,
    content_type: &'static str,
    body: Vec<u8>,
}

impl Reply {
    fn empty(status: StatusCode) -> Reply {
        Reply { status, content_type: PLAIN, body: Vec::new() }
    }
}

impl From<call::Reply> for Reply {
    fn from(call::Reply { status, content_type, body }: call::Reply) -> Reply {
        Reply { status: StatusCode::from_u16(status as u16).unwrap_or_default(), content_type, body }
    }
}

struct Shared {
    port: u16,
    token: String,
    lang: Lang,
    workbench: Workbench<DiskHost>,
}

pub struct Server {
    listener: TcpListener,
    shared: Arc<Shared>,
}

fn cannot_start(error: impl std::fmt::Display) -> Diagnostic {
    let help = text!("Choose another port with --port.", "Wählen Sie mit --port einen anderen Port.");
    Diagnostic::error(
        Code::Usage,
        text!("The workbench cannot start ({error})", "Die Werkbank lässt sich nicht starten ({error})"),
    )
    .help(help)
}

impl Server {
    /// For the current folder. `destatis` is another address of the web service.
    pub fn bind(
        port: Option<u16>,
        destatis: Option<String>,
        data: DataOptions,
        lang: Lang,
    ) -> Result<Server, Diagnostic> {
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = port.map_or_else(|| listen(USUAL_PORT).or_else(|_| listen(0)), listen).map_err(cannot_start)?;
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(cannot_start)?;
        let (port, workbench) = (
            listener.local_addr().map_err(cannot_start)?.port(),
            Workbench::new(DiskHost::of_current_folder(destatis).map_err(cannot_start)?, data, lang),
        );
        Ok(Server { listener, shared: Arc::new(Shared { port, token: hexadecimal(&secret), lang, workbench }) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.shared.port, self.shared.token)
    }

    /// Until the program is stopped.
    pub fn run(self) -> Result<(), Diagnostic> {
        self.listener.set_nonblocking(true).map_err(cannot_start)?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .thread_stack_size(8 << 20)
            .build()
            .map_err(cannot_start)?;
        let application = axum::Router::new().fallback(handle).with_state(self.shared);
        runtime
            .block_on(async { axum::serve(tokio::net::TcpListener::from_std(self.listener)?, application).await })
            .map_err(cannot_start)
    }
}

impl Shared {
    /// What follows the token in the path, if the request may pass. Host and Origin keep other web sites out.
    fn admit<'p>(&self, headers: &HeaderMap, path: &'p str) -> Option<&'p str> {
        let host =
            headers.get(header::HOST)?.to_str().ok().filter(|host| {
                ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
            })?;
        let (token, route) = path.strip_prefix('/')?.split_once('/')?;
        let is_own_origin = headers.get_all(header::ORIGIN).iter().all(|origin| *origin == format!("http://{host}"));
        // Comparing hashes takes the same time however much of the token is right.
        (is_own_origin && sha256(token.as_bytes()) == sha256(self.token.as_bytes())).then_some(route)
    }

    fn refuse(&self, status: StatusCode, why: &impl Localize) -> Reply {
        Reply { status, content_type: PLAIN, body: why.localize(self.lang).into_bytes() }
    }
}

async fn reply(shared: Arc<Shared>, request: Request) -> Reply {
    let (head, body) = request.into_parts();
    let Some(route) = shared.admit(&head.headers, head.uri.path()).map(str::to_owned) else {
        return shared.refuse(
            StatusCode::FORBIDDEN,
            &text!(
                "Open the address that “tariff serve” has printed.",
                "Öffnen Sie die Adresse, die „tariff serve“ ausgegeben hat."
            ),
        );
    };
    if head.method != Method::POST {
        return asset(&route).map_or(Reply::empty(StatusCode::NOT_FOUND), |(content_type, content)| Reply {
            status: StatusCode::OK,
            content_type,
            body: content.as_bytes().to_vec(),
        });
    }
    if route == "progress" {
        return Reply { body: shared.workbench.host.take_progress().into_bytes(), ..Reply::empty(StatusCode::OK) };
    }
    let most = if takes_file(&route) { limits::UPLOAD_BYTES } else { limits::REQUEST_BYTES };
    let announced =
        head.headers.get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
    let body = if announced.is_some_and(|length| length > most as u64) {
        None
    } else {
        axum::body::to_bytes(body, most).await.ok()
    };
    let Some(body) = body else {
        let most = limits::mebibytes(most);
        return shared.refuse(
            StatusCode::PAYLOAD_TOO_LARGE,
            &text!(
                "The workbench takes at most {most} MiB at once. Use a smaller file.",
                "Die Werkbank nimmt höchstens {most} MiB auf einmal an. Verwenden Sie eine kleinere Datei."
            ),
        );
    };
    let lang = head.headers.get("x-language").and_then(|lang| lang.to_str().ok()).map_or(shared.lang, Lang::of_locale);
    let work = move || shared.workbench.answer(&route, &body, lang).into();
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Reply::empty(StatusCode::INTERNAL_SERVER_ERROR))
}

async fn handle(State(shared): State<Arc<Shared>>, request: Request) -> Response {
    let Reply { status, content_type, body } = reply(shared, request).await;
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (status, headers, body).into_response()
}
