//! Ctrl-C, for the commands that answer it by stopping the machine. It kills the others.

use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::Duration;

use landin_machine::heap::Alarm;

use super::console::Failure;
use super::status::Status;

/// How long a machine has to notice. It cannot while it waits for input or is inside a primitive.
const PATIENCE: Duration = Duration::from_secs(1);

static WATCHED: Mutex<Option<Arc<Alarm>>> = Mutex::new(None);

/// From now on Ctrl-C rings `alarm`, and ends the process if the machine does not answer.
pub fn watch(alarm: &Arc<Alarm>) {
    static INSTALL: Once = Once::new();
    *WATCHED.lock().unwrap_or_else(PoisonError::into_inner) = Some(alarm.clone());
    // Without the handler, Ctrl-C still ends the process.
    INSTALL.call_once(|| drop(ctrlc::set_handler(answer)));
}

fn answer() {
    let Some(alarm) = WATCHED.lock().unwrap_or_else(PoisonError::into_inner).clone() else {
        return;
    };
    alarm.interrupt();
    std::thread::sleep(PATIENCE);
    if alarm.take_interrupt() {
        let status = Failure::new(Status::Interrupted, "interrupted").show();
        std::process::exit(status.code().into());
    }
}
