//! The time limit, Ctrl-C, and the progress line.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{fs, process};

use orthant::{Monitor, Progress};

use crate::text::tell;

/// A job that ends sooner shows no progress.
const QUIET_START: Duration = Duration::from_millis(300);
/// A line that wraps cannot be overwritten.
const WIDTH: usize = 79;

/// Ctrl-C sets this flag. A second one ends the process, and takes the certificate's `draft` with it.
pub fn cancel_flag(draft: Option<PathBuf>) -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let cancelled = flag.clone();
    // If no handler can be set, Ctrl-C simply ends the process.
    let _ = ctrlc::set_handler(move || {
        if cancelled.swap(true, Ordering::Relaxed) {
            if let Some(draft) = &draft {
                let _ = fs::remove_file(draft);
            }
            process::exit(crate::failure::LIMIT.into());
        }
    });
    flag
}

pub fn monitor(time_limit: Option<Duration>, draft: Option<PathBuf>) -> Monitor<'static> {
    let mut monitor = Monitor::default().with_cancel_flag(cancel_flag(draft));
    if let Some(limit) = time_limit {
        monitor = monitor.with_time_limit(limit);
    }
    if io::stderr().is_terminal() {
        let mut line = ProgressLine {
            start: Instant::now(),
            is_shown: false,
        };
        monitor = monitor.with_observer(move |progress| {
            line.show(progress);
            ControlFlow::Continue(())
        });
    }
    monitor
}

struct ProgressLine {
    start: Instant,
    is_shown: bool,
}

impl ProgressLine {
    fn show(&mut self, progress: &Progress) {
        let elapsed = self.start.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let parts = [
            Some(format!(
                "{:.1} s, {}: {} steps",
                elapsed.as_secs_f64(),
                progress.stage,
                progress.steps
            )),
            progress
                .fraction
                .map(|fraction| format!("about {:.0}%", 100.0 * fraction)),
            progress.lower_bound.map(|bound| format!("≥ {bound:.6}")),
            progress.upper_bound.map(|bound| format!("≤ {bound:.6}")),
        ];
        let line = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        tell(format_args!("\r{line:WIDTH$.WIDTH$}"));
        self.is_shown = true;
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.is_shown {
            tell(format_args!("\r{:WIDTH$}\r", ""));
        }
    }
}
