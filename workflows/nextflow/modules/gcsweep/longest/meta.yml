# Written by gcsweep's modules/template/generate.py.
name: gcsweep_longest
description: Find the longest region of each record that meets a GC threshold
keywords:
  - gc content
  - fasta
  - fastq
  - longest region
tools:
  - gcsweep:
      description: Finds GC-rich and AT-rich regions in genomes and reads, exactly
      # The schema needs an address or a DOI, and takes an empty DOI to mean that there is none.
      doi: ""
      licence: ["MIT", "OFL-1.1"]
      identifier: ""
input:
  - - meta:
        type: map
        description: "Sample information, such as `[ id:'lambda' ]`"
    - sequences:
        type: file
        description: FASTA, FASTQ, 2bit, GFA, GenBank, EMBL or GFF3, plain or compressed. Several files are one assembly. If `ext.args3` has the word `annotation`, the last of several is the annotation.
        pattern: "*.{fa,fasta,fna,fq,fastq,2bit,gfa,gb,gbk,gbff,embl,gff,gff3}{,.gz,.bgz,.bz2,.xz,.zst}"
output:
  bed:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*{.longest.bed,.longest.bedgraph,.longest.csv,.longest.tsv,.longest.jsonl,.longest.gff3,.longest.bb,.longest.bed.gz,.longest.bedgraph.gz,.longest.csv.gz,.longest.tsv.gz,.longest.jsonl.gz,.longest.gff3.gz}":
          type: file
          description: At most one region for each record, as BED6. `ext.args3` can name another format.
          pattern: "*{.longest.bed,.longest.bedgraph,.longest.csv,.longest.tsv,.longest.jsonl,.longest.gff3,.longest.bb,.longest.bed.gz,.longest.bedgraph.gz,.longest.csv.gz,.longest.tsv.gz,.longest.jsonl.gz,.longest.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.longest.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.longest.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.longest.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.longest.report.html"
  versions_gcsweep:
    - - "${task.process}":
          type: string
          description: The process that ran
      - gcsweep:
          type: string
          description: The tool
      - "gcsweep --version | cut -d ' ' -f 2":
          type: eval
          description: The tool's version
  fasta:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.longest.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.longest.fa"
topics:
  versions:
    - - "${task.process}":
          type: string
          description: The process that ran
      - gcsweep:
          type: string
          description: The tool
      - "gcsweep --version | cut -d ' ' -f 2":
          type: eval
          description: The tool's version
authors:
  - The gcsweep authors
