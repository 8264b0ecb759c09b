//! A progress bar, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use psha_io::output::Progress;

/// A bar that came and went sooner would only flicker.
const DELAY: Duration = Duration::from_millis(300);

/// Runs `work` with something to tell its progress to, if anyone is watching. The bar is gone when this returns.
pub(crate) fn watch<T>(work: impl FnOnce(Option<Progress<'_>>) -> T) -> T {
    if !stderr().is_terminal() {
        return work(None);
    }
    let (started, mut bar) = (Instant::now(), None);
    let result = work(Some(&mut |done, total| {
        if started.elapsed() >= DELAY {
            bar.get_or_insert_with(|| new_bar(done, total)).set_position(done as u64);
        }
    }));
    bar.inspect(ProgressBar::finish_and_clear);
    result
}

fn new_bar(done: usize, total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} sites, {eta} left");
    let bar = ProgressBar::new(total as u64).with_position(done as u64);
    // The sites done before the bar appeared took time that it did not see.
    bar.reset_eta();
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
