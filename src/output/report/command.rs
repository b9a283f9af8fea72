//! The command, as the page shows it: ready for a shell, and the same on any machine.

use super::label::shorten;

const MAX_CHARACTERS: usize = 2000;

/// `words` without the program's path or the number of threads, neither of which changes a result.
pub(super) fn shown(words: &[String]) -> String {
    let mut shown = vec!["gcsweep".to_owned()];
    let mut words = words.iter().skip(1);
    while let Some(word) = words.next() {
        if word == "--" {
            shown.extend([word].into_iter().chain(&mut words).map(|word| quoted(word)));
        } else if let Some((rest, has_value)) = thread_option(word) {
            shown.extend((rest != "-").then(|| rest.to_owned()));
            if !has_value {
                words.next();
            }
        } else {
            shown.push(quoted(word));
        }
    }
    shorten(&shown.join(" "), MAX_CHARACTERS)
}

/// If `word` sets the threads: the flags before that in the word, and whether it holds the number.
fn thread_option(word: &str) -> Option<(&str, bool)> {
    if let Some(value) = word.strip_prefix("--threads") {
        return Some(("-", !value.is_empty()));
    }
    // -q and -w are the short options without a value, so only they can come first in a cluster.
    let (flags, value) = word.split_once('t')?;
    flags
        .strip_prefix('-')?
        .bytes()
        .all(|flag| b"qw".contains(&flag))
        .then_some((flags, !value.is_empty()))
}

fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "%+,-./:=@_".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', r"'\''").replace(char::is_control, "\u{fffd}"))
}

#[cfg(test)]
mod tests {
    fn shown(line: &str) -> String {
        super::shown(&line.split(' ').map(String::from).collect::<Vec<_>>())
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
