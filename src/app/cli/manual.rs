//! `stillplot completions` and `stillplot man`: the command's help, for shells and for `man`.

use std::path::Path;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Outcome, console};
use crate::base::error::Error;

pub(super) fn completions(shell: Shell, mut command: Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "stillplot", &mut script);
    Ok(console::write(&script)?)
}

/// The page of the whole command, or of the one named.
pub(super) fn man(names: &[String], command: Command) -> Outcome {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let chosen = names.iter().try_fold(&command, |command, name| {
        command.find_subcommand(name).ok_or_else(|| {
            let help = crate::base::error::suggest(name, "Commands", command.get_subcommands().map(Command::get_name));
            super::Failure::Usage(Error::invalid(format!("`{name}` is not a command")).with_help(help))
        })
    })?;
    let mut page = Vec::new();
    Man::new(chosen.clone()).render(&mut page).map_err(|cause| Error::io("write", Path::new("the page"), &cause))?;
    // Not every `man` reads UTF-8.
    let escaped = |c: char| if c.is_ascii() { c.to_string() } else { format!("\\[u{:04X}]", u32::from(c)) };
    Ok(console::print(String::from_utf8_lossy(&page).chars().map(escaped).collect::<String>())?)
}
