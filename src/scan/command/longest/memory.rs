//! How much memory this process may use.
//!
//! Containers, Slurm and systemd all limit memory through a Linux control group (cgroup). The limit
//! may be on the process's own group or on any ancestor, in cgroup v1 or v2, and the smallest limit
//! applies.

use std::{fs, path::Path};

use sysinfo::{MemoryRefreshKind, System};

/// The machine's memory in bytes, or a control group's limit if that is less. If neither is known,
/// this is `usize::MAX`.
pub(super) fn memory_limit() -> usize {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let machine = Some(system.total_memory() as usize).filter(|&bytes| bytes > 0);
    let group = group_limit(&read("/proc/self/cgroup"), &read("/proc/self/mountinfo"));
    machine.into_iter().chain(group).min().unwrap_or(usize::MAX)
}

fn read(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into()
}

/// The smallest memory limit on any control group of this process that is visible to it. `groups`
/// is the text of `/proc/self/cgroup`, and `mounts` is that of `/proc/self/mountinfo`.
fn group_limit(groups: &str, mounts: &str) -> Option<usize> {
    mounts.lines().filter_map(|mount| limit_under(mount, groups)).min()
}

/// The smallest limit on this process's group and its ancestors, in the file system that `mount`
/// describes. `mount` is one line of `mountinfo`. Returns `None` if it shows no memory limit.
fn limit_under(mount: &str, groups: &str) -> Option<usize> {
    let has = |list: &str, wanted| list.split(',').any(|item| item == wanted);
    let (place, kind) = mount.split_once(" - ")?;
    let (controller, file) = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => ("", "memory.max"),
        ["cgroup", _, options] if has(options, "memory") => ("memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let mut groups = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    let (_, group) = groups.find(|(controllers, _)| has(controllers, controller))?;
    // In a container, the mount may show only part of the tree of groups. The line gives the group
    // at the root of that part (`top`), and then where it is mounted (`folder`). So the path of our
    // group has to be made relative to `top`.
    let mut paths =
        place.split(' ').skip(3).map(|p| p.replace("\\040", " ").replace("\\134", "\\"));
    let top = paths.next()?;
    let folder = paths.next()?;
    let limit = |group: &Path| read(Path::new(&folder).join(group).join(file)).trim().parse().ok();
    Path::new(group).strip_prefix(top).ok()?.ancestors().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limit under one mount, whose line has `top` and `kind` and whose folder holds `files`.
    fn limit_of(groups: &str, top: &str, kind: &str, files: &[(&str, &str)]) -> Option<usize> {
        let folder = tempfile::Builder::new().prefix("a b").tempdir().unwrap();
        for (name, limit) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{limit}\n")).unwrap();
        }
        let folder = folder.path().to_str().unwrap().replace(' ', "\\040");
        let root = "1 0 8:1 / / rw - ext4 /dev/sda1 rw";
        group_limit(groups, &format!("{root}\n30 1 0:26 {top} {folder} rw shared:4 - {kind}\n"))
    }

    #[test]
    fn the_least_limit_of_a_group_and_those_above_it_holds() {
        let files = [
            ("slurm/memory.max", "9000"),
            ("slurm/job_1/memory.max", "4000"),
            ("slurm/job_1/step_0/memory.max", "max"),
            ("slurm/job_2/memory.max", "1000"),
        ];
        let of = |group| limit_of(&format!("0::{group}\n"), "/", "cgroup2 cgroup2 rw", &files);
        assert_eq!(of("/slurm/job_1/step_0"), Some(4000));
        assert_eq!([of("/slurm/job_2"), of("/slurm"), of("/")], [Some(1000), Some(9000), None]);
    }

    #[test]
    fn version_1_has_a_tree_for_each_controller() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/job:1/step\n0::/\n";
        let files = [
            ("memory.limit_in_bytes", "9223372036854771712"),
            ("job:1/memory.limit_in_bytes", "4000"),
            ("other/memory.limit_in_bytes", "1000"),
        ];
        assert_eq!(limit_of(groups, "/", "cgroup cgroup rw,memory", &files), Some(4000));
        assert_eq!(limit_of(groups, "/", "cgroup cgroup rw,cpu,cpuacct", &files), None);
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let kind = "cgroup2 cgroup2 rw";
        let files = [("memory.max", "500"), ("in/memory.max", "70")];
        assert_eq!(limit_of("0::/\n", "/", kind, &files), Some(500));
        assert_eq!(limit_of("0::/a\\x2db/in\n", "/a\\134x2db", kind, &files), Some(70));
    }
}
