# Written by gcsweep's modules/template/generate.py.
name: gcsweep_domains
description: Divide an assembly into stretches of steady GC, and class each as rich, poor or typical
keywords:
  - gc content
  - fasta
  - fastq
  - genomic islands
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
      - "*{.domains.bed,.domains.bedgraph,.domains.csv,.domains.tsv,.domains.jsonl,.domains.gff3,.domains.bb,.domains.bw,.domains.bed.gz,.domains.bedgraph.gz,.domains.csv.gz,.domains.tsv.gz,.domains.jsonl.gz,.domains.gff3.gz}":
          type: file
          description: The domains, as BED9. `ext.args3` can name another format.
          pattern: "*{.domains.bed,.domains.bedgraph,.domains.csv,.domains.tsv,.domains.jsonl,.domains.gff3,.domains.bb,.domains.bw,.domains.bed.gz,.domains.bedgraph.gz,.domains.csv.gz,.domains.tsv.gz,.domains.jsonl.gz,.domains.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.domains.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.domains.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.domains.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.domains.report.html"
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
      - "*.domains.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.domains.fa"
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
