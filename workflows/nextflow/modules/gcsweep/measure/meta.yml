# Written by gcsweep's modules/template/generate.py.
name: gcsweep_measure
description: Measure the GC of each record, each interval of a BED file, or each gene of a GFF
keywords:
  - gc content
  - fasta
  - fastq
  - targets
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
    - bed:
        type: file
        description: |
          A BED, GFF3 or GTF file of what to measure, or `[]` to measure each record. The name's
          extension gives the format, unless `ext.args2` is `bed` or `gff`.
        pattern: "*.{bed,gff,gff3,gtf}{,.gz}"
output:
  tsv:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*{.measure.tsv,.measure.bed,.measure.bedgraph,.measure.csv,.measure.jsonl,.measure.gff3,.measure.bb,.measure.bw,.measure.tsv.gz,.measure.bed.gz,.measure.bedgraph.gz,.measure.csv.gz,.measure.jsonl.gz,.measure.gff3.gz}":
          type: file
          description: A row for each record, interval or gene. `ext.args3` can name another format.
          pattern: "*{.measure.tsv,.measure.bed,.measure.bedgraph,.measure.csv,.measure.jsonl,.measure.gff3,.measure.bb,.measure.bw,.measure.tsv.gz,.measure.bed.gz,.measure.bedgraph.gz,.measure.csv.gz,.measure.jsonl.gz,.measure.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.measure.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.measure.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.measure.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.measure.report.html"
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
      - "*.measure.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.measure.fa"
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
