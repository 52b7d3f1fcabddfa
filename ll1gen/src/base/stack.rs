//! Runs the generator on a stack whose size is known.
//!
//! The stages recurse on expressions, and `syn` and `prettyplease` on the generated code. The limits on a grammar
//! bound that depth, but a build script is compiled without optimisation, where a level can take tens of kilobytes,
//! and on Windows its main thread has only 1 MB. So each public entry does its work on a thread of its own.

extern crate proc_macro;

use std::thread;

/// The size of that thread's stack in bytes. Only the pages that a grammar needs are ever touched.
pub const STACK_SIZE: usize = 32 << 20;

/// Does some work on a thread with a stack of [`STACK_SIZE`] bytes, and waits for it. A panic reaches the caller.
///
/// The work stays on the caller's thread where there can be no other: on a platform without threads, such as wasm,
/// and inside a procedural macro, where `proc_macro2` works only on the compiler's thread.
///
/// ```
/// assert_eq!(ll1gen::tooling::on_large_stack(|| 1 + 1), 2);
/// ```
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    if proc_macro::is_available() {
        return work();
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("ll1gen".into());
        match builder.stack_size(STACK_SIZE).spawn_scoped(scope, &work) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
