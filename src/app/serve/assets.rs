//! The page's files, built into the binary.

use axum::http::header;
use axum::response::{IntoResponse, Response};

macro_rules! files {
    ($($name:literal)+) => {
        [
            ("/", include_bytes!("../../../assets/page/index.html")),
            ("/regular.ttf", include_bytes!("../../../fonts/OpenSans-Regular.ttf")),
            ("/semibold.ttf", include_bytes!("../../../fonts/OpenSans-Semibold.ttf")),
            $((concat!("/", $name), include_bytes!(concat!("../../../assets/page/", $name))),)+
        ]
    };
}

/// Each file's address and content.
pub(super) const FILES: [(&str, &[u8]); 20] = files!(
    "icon.svg" "layout.css" "controls.css"
    "main.js" "api.js" "dom.js" "spec.js" "form.js" "controls.js" "lists.js" "remarks.js" "preview.js"
    "memory.js" "history.js" "rows.js" "checklist.js" "words.js"
);

pub(super) fn response(path: &str, content: &'static [u8]) -> Response {
    let media_type = match path.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("ttf") => "font/ttf",
        _ => "text/html; charset=utf-8",
    };
    ([(header::CONTENT_TYPE, media_type)], content).into_response()
}
