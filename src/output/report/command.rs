//! Formats the command line for the page, so that it can be pasted into a shell.

use crate::output::{drawing::label::shorten, shell_quoted};

const MAX_CHARACTERS: usize = 2000;

/// Joins `words` into the command line that the report shows. The program's path and the number of
/// threads are left out, because neither changes a result and the page should be the same on any
/// machine.
pub(super) fn command_for_page(words: &[String]) -> String {
    let mut shown = vec!["gcsweep".to_owned()];
    let mut words = words.iter().skip(1);
    while let Some(word) = words.next() {
        if word == "--" {
            shown.extend([word].into_iter().chain(&mut words).map(|word| shell_quoted(word)));
        } else if let Some((rest, has_value)) = thread_option(word) {
            shown.extend((rest != "-").then(|| rest.to_owned()));
            if !has_value {
                words.next();
            }
        } else {
            shown.push(shell_quoted(word));
        }
    }
    shorten(&shown.join(" "), MAX_CHARACTERS)
}

/// If `word` sets the number of threads, returns the flags that come before that option in the
/// word, and whether the word includes the number. For `-qt2` these are `-q` and true.
fn thread_option(word: &str) -> Option<(&str, bool)> {
    if let Some(value) = word.strip_prefix("--threads") {
        return Some(("-", !value.is_empty()));
    }
    // Short options can be joined, as in `-qt2`. Only -q and -w take no value, so only they can
    // come before -t. After any other letter, a `t` is part of that option's value.
    let (flags, value) = word.split_once('t')?;
    flags
        .strip_prefix('-')?
        .bytes()
        .all(|flag| b"qw".contains(&flag))
        .then_some((flags, !value.is_empty()))
}

#[cfg(test)]
mod tests {
    fn shown(line: &str) -> String {
        super::command_for_page(&line.split(' ').map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn every_spelling_of_the_threads_is_left_out() {
        for option in ["-t 2", "-t2", "-t=2", "--threads 2", "--threads=2"] {
            assert_eq!(shown(&format!("/bin/g cores {option} a.fa")), "gcsweep cores a.fa");
        }
        assert_eq!(shown("g cores -qt 2 a.fa"), "gcsweep cores -q a.fa");
        assert_eq!(shown("g cores -qt2 -ftsv --track t"), "gcsweep cores -q -ftsv --track t");
        assert_eq!(shown("g cores -- -t 2"), "gcsweep cores -- -t 2");
    }

    #[test]
    fn words_are_quoted_for_a_shell() {
        assert_eq!(shown("g 60% a;b it's"), r"gcsweep 60% 'a;b' 'it'\''s'");
    }
}
