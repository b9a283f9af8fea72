# Written by gcsweep's modules/template/generate.py.
name: gcsweep_densest
description: Find the stretch of each record with the highest or lowest GC. ext.args must give -l.
keywords:
  - gc content
  - fasta
  - fastq
  - densest region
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
      - "*{.densest.bed,.densest.bedgraph,.densest.csv,.densest.tsv,.densest.jsonl,.densest.gff3,.densest.bb,.densest.bed.gz,.densest.bedgraph.gz,.densest.csv.gz,.densest.tsv.gz,.densest.jsonl.gz,.densest.gff3.gz}":
          type: file
          description: At most one stretch for each record, as BED6. `ext.args3` can name another format.
          pattern: "*{.densest.bed,.densest.bedgraph,.densest.csv,.densest.tsv,.densest.jsonl,.densest.gff3,.densest.bb,.densest.bed.gz,.densest.bedgraph.gz,.densest.csv.gz,.densest.tsv.gz,.densest.jsonl.gz,.densest.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.densest.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.densest.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.densest.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.densest.report.html"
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
      - "*.densest.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.densest.fa"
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
