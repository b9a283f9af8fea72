//! No run destroys a user's data or leaves litter, whatever its arguments, rights or memory.
#![cfg(unix)]

use std::{
    fs::{self, Permissions},
    io::Write,
    os::unix::{
        fs::{MetadataExt, PermissionsExt},
        process::CommandExt,
    },
    process::{Child, Command, Stdio},
};

use crate::common::{Folder, Ran, gzip};

const FASTA: &[u8] = b">a\nGGCCGGCCAT\n";
const ROW: &str = "a\t0\t10\tGC=80.00%\t800\t.\n";
const OUTPUT_OPTIONS: [&str; 3] = ["-o", "--summary", "--report"];
const NOBODY: u32 = 65_534;

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

fn is_root(folder: &Folder) -> bool {
    fs::metadata(folder.path("")).unwrap().uid() == 0
}

/// The command, run by a user with no special rights, in `folder` with the given mode.
fn unprivileged(folder: &Folder, mode: u32, arguments: &str) -> (Command, Folder) {
    set_mode(folder, "", mode);
    // The build folder may be closed to that user. Another process makes the copy, since a child of
    // this one could inherit it while it is open, and it could then not be run.
    let home = Folder::with(&[]);
    home.shell("cp \"$GCSWEEP\" gcsweep && chmod 755 . gcsweep").ok();
    let mut command = Command::new(home.path("gcsweep"));
    command.args(arguments.split(' ')).current_dir(folder.path(""));
    if is_root(folder) {
        command.uid(NOBODY).gid(NOBODY);
    }
    (command, home)
}

fn start(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Ran {
    // A run that is refused may close the pipe early.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

#[test]
fn a_forgotten_output_name_does_not_cost_a_genome() {
    let folder = Folder::with(&[("a.fa", FASTA), ("b.fa", FASTA)]);
    for option in OUTPUT_OPTIONS {
        for rest in ["*.fa", "a.fa < /dev/null"] {
            folder
                .shell(&format!("gcsweep regions {option} {rest}"))
                .ends(2, &["a.fa", "sequence"]);
        }
    }
    assert_eq!((folder.read("a.fa").as_bytes(), folder.files().len()), (FASTA, 2));
    assert_eq!(folder.shell("gcsweep longest -o out.bed *.fa && uniq out.bed").ok(), ROW);
}

#[test]
fn no_output_has_the_extension_of_a_sequence_format() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    folder.shell("ln -s new.fna link").ok();
    for name in ["x.FASTA", "x.fq.gz", "x.fna.bgz", "x.2bit", "x.gbff.gz", "x.gfa", "x.bam", "link"]
    {
        folder.run(&format!("longest a.fa -f bed -o {name}")).ends(2, &[name, "sequence"]);
    }
    folder.run("longest a.fa --summary x.fa.zst").ends(2, &["sequence"]);
    assert_eq!(folder.files(), ["a.fa", "link"]);
    for name in ["a.fa.bed", "a.fa.bed.gz", "fa", "fa.gz"] {
        folder.run(&format!("longest a.fa -o {name}")).ok();
    }
}

#[test]
fn a_file_that_holds_sequence_is_kept_whatever_its_name() {
    for content in [FASTA, &gzip(FASTA), b"@r\nGC\n+\nII\n"] {
        let folder = Folder::with(&[("a.fa", FASTA), ("genome", content)]);
        folder.shell("ln -s genome link.bed && ln -s genome x.bed.gz.tbi").ok();
        let named = OUTPUT_OPTIONS.map(|option| format!("{option} genome"));
        let mut ways = vec!["-o link.bed", "-o x.bed.gz --index"];
        if cfg!(target_os = "linux") {
            ways.extend([">> genome", "--summary /dev/fd/3 3>> genome"]);
        }
        for way in named.iter().map(String::as_str).chain(ways) {
            folder.shell(&format!("gcsweep longest a.fa {way}")).ends(2, &["holds sequence"]);
        }
        assert_eq!(fs::read(folder.path("genome")).unwrap(), content);
    }
}

#[test]
fn our_own_outputs_may_be_replaced() {
    let folder = Folder::with(&[("a.fa", b">S\nGGCC\n>H\nGGCC\n>LOCUS\nGC\n>@r\nGC\n")]);
    for format in ["bed", "bedgraph", "csv", "tsv", "jsonl", "bed.gz", "bigbed"] {
        for record in ["S", "H", "LOCUS", "@r"] {
            let line = format!("longest a.fa --region {record} -f {format} -o out");
            folder.run(&format!("{line} --summary summary --report report")).ok();
        }
    }
}

#[test]
fn a_file_that_the_user_may_not_write_is_refused_before_the_scan() {
    for option in OUTPUT_OPTIONS {
        let folder = Folder::with(&[("p.bed", b"earlier")]);
        set_mode(&folder, "p.bed", 0o444);
        let (command, _home) = unprivileged(&folder, 0o777, &format!("longest {option} p.bed"));
        finish(start(command), b">a\nPROTEIN\n").ends(1, &["cannot write p.bed", "denied"]);
        assert_eq!((folder.read("p.bed"), folder.files().len()), ("earlier".into(), 1));
    }
}

/// Only root can set up another user's file. For anyone else, a folder that they may not write
/// stands in, since it forbids the same rename.
#[test]
fn another_users_file_in_a_sticky_folder_is_refused_and_nothing_is_left() {
    for (theirs, output) in [("x.bed", "x.bed"), ("x.bed.gz.csi", "x.bed.gz --index")] {
        let folder = Folder::with(&[(theirs, b"earlier")]);
        set_mode(&folder, theirs, 0o666);
        let (mode, cause) =
            if is_root(&folder) { (0o1777, "another user") } else { (0o555, "denied") };
        let (command, _home) = unprivileged(&folder, mode, &format!("longest -o {output}"));
        finish(start(command), FASTA).ends(1, &["cannot write", "x.bed", cause]);
        assert_eq!((folder.read(theirs), folder.files().len()), ("earlier".into(), 1));
        set_mode(&folder, "", 0o700);
    }
}

#[test]
fn a_replaced_file_keeps_its_mode_and_may_have_the_longest_name() {
    let name = "é".repeat(127);
    let folder = Folder::with(&[(&name, b"earlier"), ("a.fa", FASTA)]);
    set_mode(&folder, &name, 0o640);
    folder.shell(&format!("umask 027; gcsweep longest a.fa -o {name} --summary new")).ok();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().mode() & 0o777;
    assert_eq!((folder.read(&name), mode(&name), mode("new")), (ROW.into(), 0o640, 0o640));
    assert_eq!(folder.files().len(), 3);
}

#[test]
fn an_output_that_cannot_take_its_name_leaves_the_others_as_they_were() {
    let folder = Folder::with(&[("x.bed.gz", b"earlier"), ("x.bed.gz.csi", b"earlier")]);
    let mut child = start(folder.command("longest -o x.bed.gz --index --summary s --report r"));
    // A pipe holds little, so once this is written the outputs are open.
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(&[b">b\n", &[b'A'; 4 << 20][..], b"\n"].concat())
        .unwrap();
    fs::create_dir(folder.path("r")).unwrap();
    finish(child, FASTA).ends(1, &["cannot write r"]);
    assert_eq!(folder.files(), ["r", "x.bed.gz", "x.bed.gz.csi"]);
    assert_eq!(fs::read(folder.path("x.bed.gz")).unwrap(), b"earlier");
}

#[test]
fn a_named_descriptor_is_the_inherited_one() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    folder.shell("ln -s /dev/stderr link").ok();
    let expected = folder.shell("gcsweep longest a.fa -o - > o 2>&1; cat o").ok();
    assert!(expected.starts_with(ROW) && expected.lines().count() == 2);
    for way in ["/dev/stdout > o 2>&1", "/dev/stderr 2> o", "/dev/fd/7 7> o 2>&7", "link 2> o"] {
        assert_eq!(folder.shell(&format!("gcsweep longest a.fa -o {way}; cat o")).ok(), expected);
    }
    let summary = folder.shell("gcsweep longest a.fa -o o --summary /dev/stderr 2> s; cat s").ok();
    assert!(summary.starts_with('{') && summary.contains("}\ngcsweep: "), "{summary}");
    let around = "{ echo before; gcsweep longest a.fa -o /dev/stdout; echo after; } > o; cat o";
    assert_eq!(folder.shell(around).ok(), format!("before\n{ROW}after\n"));
}

#[test]
fn a_descriptor_that_is_not_open_for_writing_is_refused() {
    let folder = Folder::with(&[("a.fa", FASTA), ("notes", b"kept")]);
    folder.shell("gcsweep longest a.fa -o /dev/stdin < notes").ends(1, &["for reading only"]);
    for number in 3..6 {
        let line = format!("gcsweep longest a.fa -o o --summary /dev/fd/{number} {number}>&-");
        folder.shell(&line).ends(2, &["is not open"]);
    }
    assert_eq!((folder.read("notes"), folder.files().len()), ("kept".into(), 2));
}

#[test]
fn no_stale_index_stays_beside_any_name_of_the_output() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    let stale = "for name in link middle real; do echo old | tee $name.gz.{tbi,csi}; done";
    folder.shell(&format!("ln -s middle.gz link.gz; ln -s real.gz middle.gz; {stale}")).ok();
    folder.run("longest a.fa -o link.gz --index").ok();
    assert_eq!(folder.files(), ["a.fa", "link.gz", "link.gz.tbi", "middle.gz", "real.gz"]);
    folder.shell(&format!("{stale}; gcsweep longest a.fa -o link.gz")).ok();
    assert_eq!(folder.files(), ["a.fa", "link.gz", "middle.gz", "real.gz"]);

    folder.shell("echo old > real.gz.tbi; ln -s real.gz.tbi link.gz.tbi").ok();
    folder.run("longest a.fa -o link.gz --index").ok();
    assert!(folder.path("link.gz.tbi").is_symlink());
    noodles::tabix::fs::read(folder.path("link.gz.tbi")).unwrap();
}

/// Other systems do not enforce `ulimit -v`.
#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_one_line_and_leaves_no_file() {
    let folder = Folder::with(&[("a.fa", FASTA), ("out.bed", b"earlier")]);
    for (input, arguments) in [
        ("cat /dev/zero", "--input-format bytes -t 1"),
        ("cat /dev/zero", "--input-format bytes -t 4"),
        ("cat a.fa", "-t 256"),
    ] {
        let run = format!("gcsweep longest {arguments} -o out.bed --summary s");
        let ran = folder.shell(&format!("{input} | (ulimit -v 200000; {run})"));
        // A stack that is refused cannot be told from a limit on the number of threads.
        let is_told = |cause| ran.stderr.contains(cause) && ran.stderr.lines().count() == 1;
        assert!(is_told("memory ran out") || is_told("cannot start 256 threads"), "{ran:?}");
        assert_eq!(ran.code, Some(1));
        assert_eq!((folder.read("out.bed"), folder.files().len()), ("earlier".into(), 2));
    }
}

#[test]
fn rows_may_follow_a_jobs_log_on_standard_output() {
    let folder = Folder::with(&[("a.fa", FASTA)]);
    for log in [">>> step 1", "cn042", "Job 17\n> step 1\nDone\ngn01", "@ 10:00 start\nloading"] {
        for output in ["", "-o /dev/stdout"] {
            let job = format!("(echo '{log}'; gcsweep longest a.fa {output}) > job.out");
            folder.shell(&job).ok();
            assert_eq!(folder.read("job.out"), format!("{log}\n{ROW}"));
        }
    }
}

/// Other systems cannot read the file behind standard output.
#[cfg(target_os = "linux")]
#[test]
fn rows_are_not_appended_to_sequence_of_any_shape() {
    let bare = "ACGT".repeat(15);
    let numbered = format!("My gene\n>a\n  1 {bare}\n");
    for genome in [">empty\n>a\nACGT\n", "LOCUS       a 4 bp\n", &bare, &numbered] {
        let folder = Folder::with(&[("a.fa", FASTA), ("genome", genome.as_bytes())]);
        let advice = ["error: standard output goes to a file that holds sequence", "redirect it"];
        folder.shell("gcsweep longest a.fa >> genome").ends(2, &advice);
        assert_eq!(folder.read("genome"), genome);
    }
}
