//! The WebAssembly module of the npm package. Its interface is in `js/lib`, and `engine.js` there is the only caller.
//!
//! A call takes a list of byte strings and leaves another, so no generated bindings are needed. In go the request as
//! JSON, the spec or figure, and any fonts. Out come the answer as JSON, and any file.
//!
//! A call that traps leaves its reason as the answer, and the instance must not be called again.

// For `no_mangle`, which names the exports. No pointer is followed here.
#![allow(unsafe_code)]

mod options;
mod request;

use std::cell::RefCell;

thread_local! {
    static ARGUMENTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
    static ANSWER: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
    static MAPS: RefCell<Vec<(Vec<u8>, &'static [u8])>> = const { RefCell::new(Vec::new()) };
}

/// Adds an argument of `length` bytes, and returns where to write it.
#[unsafe(no_mangle)]
pub extern "C" fn stillplot_argument(length: usize) -> *mut u8 {
    let mut argument = vec![0; length];
    let start = argument.as_mut_ptr();
    ARGUMENTS.with_borrow_mut(|arguments| arguments.push(argument));
    start
}

/// Keeps a fine map. The arguments are its name and its bytes.
#[unsafe(no_mangle)]
pub extern "C" fn stillplot_add_map() {
    if let Ok([name, map]) = <[Vec<u8>; 2]>::try_from(ARGUMENTS.take()) {
        MAPS.with_borrow_mut(|maps| maps.push((name, map.leak())));
    }
}

/// A call can't wait for a download. So for want of a map it traps, and is made again in an instance that has it.
fn fine_map(name: &str) -> &'static [u8] {
    let found = MAPS.with_borrow(|maps| maps.iter().find(|(known, _)| known == name.as_bytes()).map(|(_, map)| *map));
    found.unwrap_or_else(|| {
        ANSWER.set(vec![format!("needs the map {name}").into_bytes()]);
        std::process::abort()
    })
}

/// Answers the request in the arguments.
#[unsafe(no_mangle)]
pub extern "C" fn stillplot_call() {
    stillplot::FINE_MAPS.get_or_init(|| fine_map);
    std::panic::set_hook(Box::new(|panic| ANSWER.set(vec![panic.to_string().into_bytes()])));
    ANSWER.take();
    let mut arguments = ARGUMENTS.take().into_iter();
    let (request, input) = (arguments.next().unwrap_or_default(), arguments.next().unwrap_or_default());
    let (answer, file) = request::answer(&request, &input, arguments.collect());
    ANSWER.set(vec![answer.to_string().into_bytes(), file]);
}

/// Where a part of the answer starts.
#[unsafe(no_mangle)]
pub extern "C" fn stillplot_answer(part: usize) -> *const u8 {
    ANSWER.with_borrow(|answer| answer.get(part).map_or(std::ptr::null(), Vec::as_ptr))
}

/// The length of a part of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn stillplot_answer_length(part: usize) -> usize {
    ANSWER.with_borrow(|answer| answer.get(part).map_or(0, Vec::len))
}
