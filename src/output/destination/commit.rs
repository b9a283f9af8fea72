//! Gives the finished files of a run their final names, all or none.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::{
    Destination, DestinationKind, OutputTarget,
    rename::{move_by_copy, move_file, remove_if_present},
    staged::{StagedFile, create_hidden_beside, folder_of},
    unsupported::is_unsupported,
};

/// Syncs `files`, removes the files that they make stale, and renames them in order. After an
/// error, every earlier file is as it was and no new one is left.
///
/// No system call renames several files at once, so everything that is slow or likely to fail is
/// done first: each new file and each earlier one gets a hidden second name, `.NAME.xxxxxx`. The
/// renames then follow each other directly.
///
/// If a run is killed between two renames, the files that were already renamed are new and the rest
/// are as they were. Each file is whole, no stale file is left beside a new one, and the hidden
/// names hold the other version of each. The guarantee is weaker on two kinds of file system:
///
/// - Without hard links, an earlier file is moved to its hidden name just before it is replaced, so
///   a kill can leave it with only that name.
/// - Without `rename`, a new file is copied to its final name, so a kill can leave it cut short.
///   The hidden names then hold both the whole new file and the earlier one.
pub fn commit_all(mut files: Vec<Destination>) -> io::Result<()> {
    files.iter_mut().try_for_each(Destination::sync)?;
    let mut changes = plan_changes(&mut files)?;
    // Close the files first. A change may have to copy its file, and a mount of an object store
    // cannot read a file back while it is still open for writing.
    drop(files);
    for index in 0..changes.len() {
        if let Err(error) = changes[index].apply() {
            let error = changes[index].target.write_error(error);
            let not_undone: String = changes.iter_mut().rev().filter_map(Change::undo).collect();
            return Err(io::Error::new(error.kind(), format!("{error}{not_undone}")));
        }
    }
    // Sync the folders, so that the new names survive a power cut. Errors are ignored, because the
    // files are already in place.
    let folders: BTreeSet<_> = changes.iter().map(|change| folder_of(&change.path)).collect();
    folders.into_iter().for_each(|path| _ = File::open(path).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// The removal or replacement of one file.
struct Change {
    /// The name to give in an error.
    target: OutputTarget,
    path: PathBuf,
    /// The hidden name of the new file, or `None` for a removal.
    replacement: Option<TempPath>,
    backup: Option<Backup>,
    /// Whether `path` has been touched, so that there is something to undo.
    has_begun: bool,
}

/// A hidden name for the earlier file, from which it can be restored.
struct Backup {
    name: TempPath,
    /// Whether the name is a hard link to the file. If not, it is only reserved, and the file has
    /// yet to be moved there.
    is_linked: bool,
}

/// Lists the removals and then the replacements, and gives every file involved its hidden name.
fn plan_changes(files: &mut [Destination]) -> io::Result<Vec<Change>> {
    let mut changes = Vec::new();
    let mut stale = Vec::<(PathBuf, &StagedFile)>::new();
    for Destination { target, kind, stale_files } in files {
        let DestinationKind::Staged(staged) = kind else { continue };
        let hidden_name = staged.take_hidden_name().map_err(|error| target.write_error(error))?;
        changes.push(Change::new(target.clone(), &staged.path, Some(hidden_name)));
        let present = stale_files.drain(..).filter(|path| path.is_file());
        stale.extend(present.map(|path| (path, &*staged)));
    }
    let mut removed = BTreeSet::new();
    for (path, staged) in stale {
        // A stale path may be a symbolic link. Normally the link itself is removed. But if this run
        // also writes the file that it leads to, the link is kept and that old file is removed
        // instead.
        let target = OutputTarget::Path(path);
        let rewritten =
            target.file().filter(|file| changes.iter().any(|change| change.path == *file));
        let path = rewritten.unwrap_or_else(|| target.link_chain().swap_remove(0));
        staged.check_removable(&path).map_err(|error| target.write_error(error))?;
        removed.insert(path);
    }
    let removal = |path: &PathBuf| Change::new(OutputTarget::Path(path.clone()), path, None);
    changes.splice(..0, removed.iter().map(removal));

    // Backups let earlier changes be undone when a later one fails. A run with only one change
    // needs none, because a rename either happens completely or not at all.
    if changes.len() > 1 {
        for change in &mut changes {
            let is_removed_first = change.replacement.is_some() && removed.contains(&change.path);
            if !is_removed_first {
                change.backup =
                    back_up(&change.path).map_err(|error| change.target.write_error(error))?;
            }
        }
    }
    Ok(changes)
}

/// Gives the file at `path` a hidden second name by a hard link. If linking fails, this only
/// reserves the name. Returns `None` if there is no file at `path`.
fn back_up(path: &Path) -> io::Result<Option<Backup>> {
    if !path.try_exists()? {
        return Ok(None);
    }
    if let Ok(((), name)) = create_hidden_beside(path, |name| fs::hard_link(path, name)) {
        return Ok(Some(Backup { name, is_linked: true }));
    }
    let (_, name) = create_hidden_beside(path, |name| File::create_new(name))?;
    Ok(Some(Backup { name, is_linked: false }))
}

impl Change {
    fn new(target: OutputTarget, path: &Path, replacement: Option<TempPath>) -> Self {
        Self { target, path: path.into(), replacement, backup: None, has_begun: false }
    }

    fn apply(&mut self) -> io::Result<()> {
        self.move_to_unlinked_backup()?;
        match self.replacement.as_deref().map(Path::to_path_buf) {
            Some(replacement) => match fs::rename(&replacement, &self.path) {
                Err(error) if is_unsupported(&error) => self.replace_by_copy(&replacement)?,
                result => result?,
            },
            None if self.has_begun => {}
            None => fs::remove_file(&self.path)?,
        }
        self.has_begun = true;
        Ok(())
    }

    fn move_to_unlinked_backup(&mut self) -> io::Result<()> {
        if let Some(Backup { name, is_linked: false }) = &self.backup {
            move_file(&self.path, name)?;
            self.has_begun = true;
        }
        Ok(())
    }

    /// Copies the new file into place, on a file system that cannot rename. A copy can fail
    /// halfway, so the earlier file is backed up even if this is the run's only change.
    fn replace_by_copy(&mut self, replacement: &Path) -> io::Result<()> {
        if self.backup.is_none() {
            self.backup = back_up(&self.path)?;
            self.move_to_unlinked_backup()?;
        }
        self.has_begun = true;
        move_by_copy(replacement, &self.path)
    }

    /// Restores what was at the path. If that fails, returns text to append to the error message,
    /// which tells the user what file is left where.
    fn undo(&mut self) -> Option<String> {
        let path = self.path.display();
        match self.backup.as_mut() {
            _ if !self.has_begun => None,
            None => {
                remove_if_present(&self.path).err().map(|_| format!("; the new {path} is left"))
            }
            Some(Backup { name, .. }) => move_file(name, &self.path).err().map(|_| {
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

    /// Stages `a`, whose indexes become stale, then `a.tbi`, `b`, `c` and `d`.
    fn staged(folder: &Path) -> Vec<Destination> {
        for name in ["a", "a.csi", "a.tbi", "c"] {
            fs::write(folder.join(name), "old").unwrap();
        }
        let open = |name| Destination::open(&OutputTarget::Path(folder.join(name))).unwrap();
        let mut files = Vec::from(["a", "a.tbi", "b", "c", "d"].map(open));
        files.iter_mut().for_each(|file| file.write_all(b"new").unwrap());
        files[0].remove_indexes_on_commit(["tbi", "csi"]);
        files
    }

    #[test]
    fn all_files_appear_and_stale_files_go() {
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
    fn any_number_of_changes_can_be_undone_with_hard_links_or_without() {
        for (count, has_links) in (0..=7).flat_map(|count| [(count, true), (count, false)]) {
            let folder = tempfile::tempdir().unwrap();
            let mut changes = plan_changes(&mut staged(folder.path())).unwrap();
            for backup in
                changes.iter_mut().flat_map(|change| &mut change.backup).filter(|_| !has_links)
            {
                fs::remove_file(&backup.name).unwrap();
                backup.is_linked = File::create_new(&backup.name).is_err();
            }
            changes[..count].iter_mut().try_for_each(Change::apply).unwrap();
            let killed = format!(" {}", listing(folder.path()));
            let has_stale_index = killed.contains(" a.csi=old") || killed.contains(" a.tbi=old");
            assert!(!(killed.contains(" a=new") && has_stale_index), "{killed}");
            assert_eq!(changes.iter_mut().rev().find_map(Change::undo), None);
            drop(changes);
            assert_eq!(listing(folder.path()), "a=old a.csi=old a.tbi=old c=old");
        }
    }
}
