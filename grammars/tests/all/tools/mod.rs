//! The command line, and the library's functions for tools.

mod command_line;
mod course_commands;
mod formatting;
mod grammar_rewrites;
mod html_report;
mod library_tools;
mod sampling;
mod textbook_tables;
