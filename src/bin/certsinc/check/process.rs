//! A shell command that leaves nothing running.
//!
//! It gets a process group of its own, which is killed at the end. On Linux we also adopt what
//! left that group, as a daemon does, and kill that too.

use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};

/// A running command. It must be ended by [`finish`](Self::finish).
pub struct Process {
    child: Child,
    watch: system::Watch,
}

pub type Pipes = (ChildStdin, ChildStdout, ChildStderr);

impl Process {
    pub fn start(text: &str) -> io::Result<(Self, Pipes)> {
        let watch = system::Watch::new()?;
        let mut child = system::shell(text)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(input), Some(output), Some(errors)) = pipes else {
            unreachable!("all three are piped")
        };
        Ok((Self { child, watch }, (input, output, errors)))
    }

    /// Whether the shell has exited. If we were told to stop, this ends the command and then us.
    pub fn has_ended(&mut self) -> bool {
        if self.watch.is_interrupted() {
            let _ = self.finish();
        }
        system::has_ended(&mut self.child)
    }

    /// Kills whatever still runs. An error completes "the command …".
    pub fn finish(&mut self) -> Result<(), String> {
        system::kill(&mut self.child);
        let status = self.child.wait();
        self.watch.end();
        match status {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(system::describe(status)),
            Err(error) => Err(format!("was lost ({error})")),
        }
    }
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

    use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::{flag, low_level};

    use super::{Child, Command, ExitStatus, io};

    pub fn shell(text: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(text).process_group(0);
        command
    }

    /// The shell is not reaped here, so that its group's number stays ours until it is killed.
    pub fn has_ended(child: &mut Child) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let status = process::waitid(WaitId::Pid(Pid::from_child(child)), options);
        !matches!(status, Ok(None))
    }

    pub fn kill(child: &mut Child) {
        let _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
        let _ = child.kill();
    }

    pub fn describe(status: ExitStatus) -> String {
        // A shell reports its child's signal as 128 more.
        let signal = status.signal().or(status.code().map(|code| code - 128));
        match (signal.and_then(low_level::signal_name), status.code()) {
            (Some(name), _) => format!("crashed with the signal {name}"),
            (None, Some(127)) => "was not found (exit code 127)".to_owned(),
            (None, Some(code)) => format!("failed with exit code {code}"),
            (None, None) => format!("crashed ({status})"),
        }
    }

    /// Holds back the signals that would end us, since they do not reach the command's group.
    pub struct Watch {
        signal: Arc<AtomicUsize>,
        ended: Arc<AtomicBool>,
        /// Children that we had before: a shell that replaces itself by us hands its own on.
        others: Vec<Pid>,
    }

    impl Watch {
        pub fn new() -> io::Result<Self> {
            let watch = Self {
                signal: Arc::default(),
                ended: Arc::default(),
                others: children(),
            };
            for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
                flag::register_conditional_default(signal, watch.ended.clone())?;
                flag::register_usize(signal, watch.signal.clone(), signal as usize)?;
            }
            #[cfg(target_os = "linux")]
            let _ = process::set_child_subreaper(Some(process::getpid()));
            Ok(watch)
        }

        pub fn is_interrupted(&self) -> bool {
            self.signal.load(SeqCst) != 0
        }

        /// Kills the orphans, and lets signals through again.
        pub fn end(&self) {
            // Each that dies leaves its own children to us.
            for _ in 0..100 {
                let kill = |pid: &Pid| {
                    !self.others.contains(pid) && process::kill_process(*pid, Signal::KILL).is_ok()
                };
                let killed: Vec<Pid> = children().into_iter().filter(kill).collect();
                if killed.is_empty() {
                    break;
                }
                for pid in killed {
                    let _ = process::waitpid(Some(pid), WaitOptions::empty());
                }
            }
            self.ended.store(true, SeqCst);
            if self.is_interrupted() {
                let _ = low_level::emulate_default_handler(self.signal.load(SeqCst) as i32);
            }
        }
    }

    /// Our own children, where `/proc` lists them.
    fn children() -> Vec<Pid> {
        let ours = std::process::id().to_string();
        let child = |entry: io::Result<std::fs::DirEntry>| {
            let entry = entry.ok()?;
            let pid = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
            // The line is `pid (name) state parent …`, and a name may hold anything.
            let line = std::fs::read(entry.path().join("stat")).ok()?;
            let line = String::from_utf8_lossy(&line);
            (line.rsplit_once(')')?.1.split_whitespace().nth(1)? == ours).then_some(pid)
        };
        let entries = std::fs::read_dir("/proc").into_iter().flatten();
        entries.filter_map(child).collect()
    }
}

#[cfg(not(unix))]
mod system {
    use std::os::windows::process::CommandExt;

    use super::{Child, Command, ExitStatus, io};

    pub fn shell(text: &str) -> Command {
        let mut command = Command::new("cmd");
        command.arg("/C").raw_arg(text);
        command
    }

    pub fn has_ended(child: &mut Child) -> bool {
        !matches!(child.try_wait(), Ok(None))
    }

    pub fn kill(child: &mut Child) {
        let pid = child.id().to_string();
        let _ = Command::new("taskkill")
            .args(["/F", "/T", "/PID", &pid])
            .output();
        let _ = child.kill();
    }

    pub fn describe(status: ExitStatus) -> String {
        format!("failed ({status})")
    }

    /// The console sends its signals to the command as well.
    pub struct Watch;

    impl Watch {
        pub fn new() -> io::Result<Self> {
            Ok(Self)
        }

        pub fn is_interrupted(&self) -> bool {
            false
        }

        pub fn end(&self) {}
    }
}
