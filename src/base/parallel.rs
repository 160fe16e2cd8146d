//! Independent tasks on the threads that a monitor allows.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::monitor::{Limit, Monitor};

/// How long the calling thread sleeps between two looks at the last tasks of the others.
pub(crate) const PATIENCE: Duration = Duration::from_micros(50);

type Task<'a, T, E> = &'a (dyn Fn(&T, &mut Monitor) -> Result<(), E> + Sync);

/// Runs `task` on every item, until one fails. Only the calling thread uses `monitor`, and it stops the others.
pub(crate) fn each<T: Sync, E: From<Limit> + Send + Sync>(
    items: &[T],
    monitor: &mut Monitor,
    task: Task<T, E>,
) -> Result<(), E> {
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let (stop, failure) = (Arc::new(AtomicBool::new(false)), OnceLock::new());
    let fail = |error: E| {
        failure.get_or_init(|| error);
        stop.store(true, Relaxed);
    };
    let work = |monitor: &mut Monitor| {
        while let Some(item) = items
            .get(next.fetch_add(1, Relaxed))
            .filter(|_| !stop.load(Relaxed))
        {
            task(item, monitor).unwrap_or_else(&fail);
            done.fetch_add(1, Relaxed);
        }
    };
    let helpers = monitor.threads().min(items.len()).saturating_sub(1);
    let help = || work(&mut Monitor::default().with_cancel_flag(stop.clone()));
    beside(helpers, help, || {
        work(monitor);
        while done.load(Relaxed) < items.len() && !stop.load(Relaxed) {
            monitor.poll().unwrap_or_else(|limit| fail(limit.into()));
            std::thread::sleep(PATIENCE);
        }
    });
    failure.into_inner().map_or(Ok(()), Err)
}

/// Runs `lead` here while each helper runs `help`. A helper may start late, so `lead` must not wait for one to start.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn beside<T>(helpers: usize, help: impl Fn() + Sync, lead: impl FnOnce() -> T) -> T {
    if helpers == 0 {
        return lead();
    }
    rayon::in_place_scope(|scope| {
        (0..helpers).for_each(|_| scope.spawn(|_| help()));
        lead()
    })
}

#[cfg(target_arch = "wasm32")]
pub(crate) fn beside<T>(_helpers: usize, _help: impl Fn() + Sync, lead: impl FnOnce() -> T) -> T {
    lead()
}
