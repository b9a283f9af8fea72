# Written by gcsweep's modules/template/generate.py.
name: gcsweep_strata
description: Make GIAB's GC stratifications of an assembly
keywords:
  - gc content
  - fasta
  - fastq
  - benchmarking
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
        description: FASTA, FASTQ, 2bit, GFA, GenBank, EMBL or GFF3, plain or compressed. Several files are one assembly.
        pattern: "*.{fa,fasta,fna,fq,fastq,2bit,gfa,gb,gbk,gbff,embl,gff,gff3}{,.gz,.bgz,.bz2,.xz,.zst}"
output:
  folder:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.strata":
          type: directory
          description: A BED file for each band of GC, and their list for hap.py
          pattern: "*.strata"
  summary:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.strata.summary.json":
          type: file
          description: Totals for the sample and for its contigs
          pattern: "*.strata.summary.json"
  report:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*.strata.report.html":
          type: file
          description: A report to open in a browser
          pattern: "*.strata.report.html"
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
