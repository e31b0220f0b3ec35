//! The `lightpen` command.

fn main() {}
