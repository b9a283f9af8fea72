# Written by gcsweep's modules/template/generate.py.
name: gcsweep_cores
description: Find the GC-rich or AT-rich part of each region, without its poor flanks
keywords:
  - gc content
  - fasta
  - fastq
  - segmentation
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
      - "*{.cores.bed,.cores.bedgraph,.cores.csv,.cores.tsv,.cores.jsonl,.cores.gff3,.cores.bb,.cores.bed.gz,.cores.bedgraph.gz,.cores.csv.gz,.cores.tsv.gz,.cores.jsonl.gz,.cores.gff3.gz}":
          type: file
          description: The cores, as BED6. `ext.args3` can name another format.
          pattern: "*{.cores.bed,.cores.bedgraph,.cores.csv,.cores.tsv,.cores.jsonl,.cores.gff3,.cores.bb,.cores.bed.gz,.cores.bedgraph.gz,.cores.csv.gz,.cores.tsv.gz,.cores.jsonl.gz,.cores.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.cores.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.cores.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.cores.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.cores.report.html"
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
      - "*.cores.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.cores.fa"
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
