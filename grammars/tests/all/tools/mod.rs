//! The command line, and the library's functions for tools.

mod command_line;
mod comparing;
mod course_commands;
mod coverage;
mod formatting;
mod grammar_rewrites;
mod html_report;
mod library_tools;
mod sampling;
mod testing;
mod textbook_tables;
