# Written by gcsweep's modules/template/generate.py.
name: gcsweep_regions
description: Find every GC-rich or AT-rich region of a genome, without overlap
keywords:
  - gc content
  - fasta
  - fastq
  - isochores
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
      - "*{.bed,.regions.bedgraph,.regions.csv,.regions.tsv,.regions.jsonl,.regions.gff3,.regions.bb,.regions.bed.gz,.regions.bedgraph.gz,.regions.csv.gz,.regions.tsv.gz,.regions.jsonl.gz,.regions.gff3.gz}":
          type: file
          description: The regions, as BED6. `ext.args3` can name another format.
          pattern: "*{.bed,.regions.bedgraph,.regions.csv,.regions.tsv,.regions.jsonl,.regions.gff3,.regions.bb,.regions.bed.gz,.regions.bedgraph.gz,.regions.csv.gz,.regions.tsv.gz,.regions.jsonl.gz,.regions.gff3.gz}"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.report.html"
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
      - "*.regions.fa":
          type: file
          description: The sequence of each row, if `ext.args3` has the word `sequences`
          pattern: "*.regions.fa"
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
