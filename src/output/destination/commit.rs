//! Gives a set of finished files their names, all or none.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::{
    Destination, Kind, Target, failure,
    staged::{Staged, folder, hidden_beside},
};

/// Syncs `files`, removes what they outdate, and gives them their names in order. After an error,
/// every earlier file is as it was and no new one is left.
///
/// No system call renames several files at once. So all that is slow or likely to fail comes first:
/// each new file and each earlier one gets a hidden second name, `.NAME.xxxxxx`. Then the renames
/// follow each other with nothing between them.
///
/// A run that is killed between two of them leaves the first of `files` new and the rest as they
/// were, each one whole, and nothing outdated beside a new one. The hidden names stay, and hold the
/// other version of each. On a file system with no hard links an earlier file is moved to its hidden
/// name just before it is replaced, so one of a set of several may be left with only that name.
pub fn commit_all(mut files: Vec<Destination>) -> io::Result<()> {
    files.iter_mut().try_for_each(Destination::sync)?;
    let mut steps = plan(&mut files)?;
    for index in 0..steps.len() {
        if let Err(error) = steps[index].apply() {
            let error = failure(&steps[index].target, error);
            let stranded: String = steps.iter_mut().rev().filter_map(Step::undo).collect();
            return Err(io::Error::new(error.kind(), format!("{error}{stranded}")));
        }
    }
    // This makes the names outlast a power cut. The files are in place whether it works or not.
    let folders: BTreeSet<_> = steps.iter().map(|step| folder(&step.path)).collect();
    folders.into_iter().for_each(|path| _ = File::open(path).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// The removal or replacement of one file.
struct Step {
    /// What an error names.
    target: Target,
    path: PathBuf,
    new: Option<TempPath>,
    earlier: Option<Backup>,
    has_changed: bool,
}

struct Backup {
    name: TempPath,
    /// Otherwise the name is only reserved.
    is_linked: bool,
}

fn plan(files: &mut [Destination]) -> io::Result<Vec<Step>> {
    let step = |target: &Target, path, new| Step {
        target: target.clone(),
        path,
        new,
        earlier: None,
        has_changed: false,
    };
    let (mut steps, mut outdated) = (Vec::new(), Vec::<(PathBuf, &Staged)>::new());
    for Destination { target, kind, outdates } in files {
        let Kind::Staged(staged) = kind else { continue };
        let new = staged.name().map_err(|error| failure(target, error))?;
        steps.push(step(target, staged.path.clone(), Some(new)));
        let present = outdates.drain(..).filter(|path| path.is_file());
        outdated.extend(present.map(|path| (path, &*staged)));
    }
    let mut removed = BTreeSet::new();
    for (path, staged) in outdated {
        // A link stays if the file that it leads to is written anew.
        let target = Target::Path(path);
        let renewed = target.file().filter(|file| steps.iter().any(|step| step.path == *file));
        let path = renewed.unwrap_or_else(|| target.names().swap_remove(0));
        staged.check_removable(&path).map_err(|error| failure(&target, error))?;
        removed.insert(path);
    }
    let removal = |path: &PathBuf| step(&Target::Path(path.clone()), path.clone(), None);
    steps.splice(..0, removed.iter().map(removal));

    // One rename alone has nothing to undo.
    if steps.len() > 1 {
        for step in steps.iter_mut().filter(|s| s.new.is_none() || !removed.contains(&s.path)) {
            step.earlier = back_up(&step.path).map_err(|error| failure(&step.target, error))?;
        }
    }
    Ok(steps)
}

fn back_up(path: &Path) -> io::Result<Option<Backup>> {
    if !path.try_exists()? {
        return Ok(None);
    }
    Ok(Some(match hidden_beside(path, |name| fs::hard_link(path, name)) {
        Ok(((), name)) => Backup { name, is_linked: true },
        Err(_) => {
            Backup { name: hidden_beside(path, |name| File::create_new(name))?.1, is_linked: false }
        }
    }))
}

impl Step {
    fn apply(&mut self) -> io::Result<()> {
        if let Some(Backup { name, is_linked: false }) = &self.earlier {
            fs::rename(&self.path, name)?;
            self.has_changed = true;
        }
        match &self.new {
            Some(new) => fs::rename(new, &self.path)?,
            None if self.has_changed => {}
            None => fs::remove_file(&self.path)?,
        }
        self.has_changed = true;
        Ok(())
    }

    /// Puts back what was there. If even that fails, says what is left.
    fn undo(&mut self) -> Option<String> {
        let path = self.path.display();
        match self.earlier.as_mut() {
            _ if !self.has_changed => None,
            None => fs::remove_file(&self.path).err().map(|_| format!("; the new {path} is left")),
            Some(Backup { name, .. }) => fs::rename(&name, &self.path).err().map(|_| {
                name.disable_cleanup(true);
                format!("; the earlier {path} is now {}", name.display())
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    /// `NAME=CONTENT` for all that is in the folder, hidden or not.
    fn listing(folder: &Path) -> String {
        let paths: BTreeSet<_> = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
        let entry = |path: &PathBuf| {
            let content = fs::read_to_string(path).unwrap_or_default();
            format!("{}={content}", path.file_name().unwrap().display())
        };
        paths.iter().map(entry).collect::<Vec<_>>().join(" ")
    }

    /// Stages `a`, which outdates its indexes, then `a.tbi`, `b`, `c` and `d`.
    fn staged(folder: &Path) -> Vec<Destination> {
        for name in ["a", "a.csi", "a.tbi", "c"] {
            fs::write(folder.join(name), "old").unwrap();
        }
        let open = |name| Destination::open(&Target::Path(folder.join(name))).unwrap();
        let mut files = Vec::from(["a", "a.tbi", "b", "c", "d"].map(open));
        files.iter_mut().for_each(|file| file.write_all(b"new").unwrap());
        files[0].outdates_indexes();
        files
    }

    #[test]
    fn all_files_appear_and_what_they_outdate_goes() {
        let folder = tempfile::tempdir().unwrap();
        commit_all(staged(folder.path())).unwrap();
        assert_eq!(listing(folder.path()), "a=new a.tbi=new b=new c=new d=new");
    }

    #[test]
    fn a_last_rename_that_fails_undoes_the_others() {
        let folder = tempfile::tempdir().unwrap();
        let files = staged(folder.path());
        fs::create_dir(folder.path().join("d")).unwrap();
        assert!(commit_all(files).unwrap_err().to_string().contains("d: "));
        assert_eq!(listing(folder.path()), "a=old a.csi=old a.tbi=old c=old d=");
    }

    #[test]
    fn any_number_of_steps_can_be_undone_with_hard_links_or_without() {
        for (count, has_links) in (0..=7).flat_map(|count| [(count, true), (count, false)]) {
            let folder = tempfile::tempdir().unwrap();
            let mut steps = plan(&mut staged(folder.path())).unwrap();
            for backup in steps.iter_mut().flat_map(|step| &mut step.earlier).filter(|_| !has_links)
            {
                fs::remove_file(&backup.name).unwrap();
                backup.is_linked = File::create_new(&backup.name).is_err();
            }
            steps[..count].iter_mut().try_for_each(Step::apply).unwrap();
            let killed = format!(" {}", listing(folder.path()));
            let has_stale_index = killed.contains(" a.csi=old") || killed.contains(" a.tbi=old");
            assert!(!(killed.contains(" a=new") && has_stale_index), "{killed}");
            assert_eq!(steps.iter_mut().rev().find_map(Step::undo), None);
            drop(steps);
            assert_eq!(listing(folder.path()), "a=old a.csi=old a.tbi=old c=old");
        }
    }
}
