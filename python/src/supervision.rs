//! Runs a job on other threads, while the caller's thread minds Ctrl-C and the progress.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use orthant::{Monitor, Progress};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The time between two looks at the signals and the progress.
const TICK: Duration = Duration::from_millis(50);
/// What the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Pools that no call is using, each with the process that started it: a forked child has none of its threads.
static IDLE_POOLS: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// The time limit in seconds, the number of threads, and a function that takes the progress as JSON.
#[derive(FromPyObject)]
pub struct Controls(Option<f64>, Option<usize>, Option<Py<PyAny>>);

/// What a job shares with the caller's thread.
pub struct Watch {
    time_limit: Option<Duration>,
    threads: usize,
    cancelled: Arc<AtomicBool>,
    latest: Mutex<Progress>,
}

impl Watch {
    /// For the whole job.
    pub fn monitor(&self) -> Monitor<'_> {
        let monitor = self.silent_monitor().with_threads(self.threads);
        monitor.with_observer(|progress| {
            self.note(progress.clone());
            ControlFlow::Continue(())
        })
    }

    /// For one of many tasks. Its time counts from now.
    pub fn silent_monitor(&self) -> Monitor<'static> {
        let monitor = Monitor::default().with_cancel_flag(self.cancelled.clone());
        match self.time_limit {
            Some(limit) => monitor.with_time_limit(limit),
            None => monitor,
        }
    }

    pub fn note(&self, progress: Progress) {
        *locked(&self.latest) = progress;
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    fn tick(&self, py: Python, on_progress: Option<&Py<PyAny>>) -> PyResult<()> {
        py.check_signals()?;
        let latest = locked(&self.latest).clone();
        if let Some(callback) = on_progress {
            callback.call1(py, (to_json(&latest),))?;
        }
        Ok(())
    }
}

/// Runs `job` without the GIL. An exception from a signal or from the progress function stops it, and is raised.
pub fn supervise<T: Send>(
    py: Python,
    Controls(seconds, threads, on_progress): Controls,
    job: impl FnOnce(&Watch) -> T + Send,
) -> PyResult<T> {
    let mut start = Progress::default();
    start.stage = "preparing";
    let watch = &Watch {
        time_limit: seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
        threads: threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from)),
        cancelled: Arc::default(),
        latest: Mutex::new(start),
    };
    let pool = take_pool(watch.threads)?;
    let result = py.detach(|| {
        pool.in_place_scope(|scope| {
            let (sender, receiver) = channel();
            scope.spawn(move |_| drop(sender.send(job(watch))));
            loop {
                match receiver.recv_timeout(TICK) {
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(|py| watch.tick(py, on_progress.as_ref()))
                            .inspect_err(|_| watch.cancelled.store(true, Relaxed))?;
                    }
                    ended => return PyResult::Ok(ended.ok()),
                }
            }
        })
    });
    locked(&IDLE_POOLS).push((process::id(), pool));
    Ok(result?.expect("the scope has passed on the job's panic"))
}

fn take_pool(threads: usize) -> PyResult<ThreadPool> {
    let mut idle = locked(&IDLE_POOLS);
    let fits = |(owner, pool): &(u32, ThreadPool)| {
        *owner == process::id() && pool.current_num_threads() == threads
    };
    if let Some(position) = idle.iter().position(fits) {
        return Ok(idle.swap_remove(position).1);
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    let pool = builder.stack_size(STACK_BYTES).build();
    pool.map_err(|error| PyOSError::new_err(error.to_string()))
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("every report has a JSON form")
}
