//! Refuses a run that would write over its own input, or write two outputs to one place.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::output::{Plan, Target, index_targets};

/// The identity of a regular file. Nothing else is opened, since opening a pipe can block.
fn identity(path: &Path, stream: fn() -> std::io::Result<Handle>) -> Option<Handle> {
    let handle = match path == Path::new("-") {
        true => stream(),
        false => Handle::from_path(Some(path).filter(|path| path.is_file())?),
    };
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

fn output_identity(target: &Target) -> Option<Handle> {
    match target {
        Target::Stdout => identity(Path::new("-"), Handle::stdout),
        Target::Path(path) => identity(path, Handle::stdout),
    }
}

pub fn check(inputs: &[PathBuf], plan: &Plan) -> Result<(), String> {
    if inputs.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err("standard input can be read only once; give one '-'".into());
    }
    let indexes = index_targets(&plan.rows).filter(|_| plan.index).into_iter().flatten();
    let named =
        [Some(&plan.rows), plan.summary.as_ref(), plan.report.as_ref()].into_iter().flatten();
    let outputs: Vec<_> = named
        .cloned()
        .chain(indexes.map(Target::Path))
        .map(|target| (output_identity(&target), target))
        .collect();

    for (index, (handle, target)) in outputs.iter().enumerate() {
        let is_same = |(other_handle, other): &(Option<Handle>, Target)| {
            (handle.is_some() && handle == other_handle)
                || (*target == Target::Stdout && target == other)
                || target.file().is_some_and(|file| Some(file) == other.file())
        };
        if outputs[..index].iter().any(is_same) {
            return Err(format!("two outputs would go to {target}; give each its own file"));
        }
    }
    for input in inputs {
        let Some(input) = identity(input, Handle::stdin) else { continue };
        if let Some((_, target)) =
            outputs.iter().find(|(handle, _)| handle.as_ref() == Some(&input))
        {
            return Err(format!(
                "{target} is also an input, and would be lost; write to another file"
            ));
        }
    }
    Ok(())
}
