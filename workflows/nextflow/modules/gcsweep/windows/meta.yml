# Written by gcsweep's modules/template/generate.py.
name: gcsweep_windows
description: Write the GC content of a genome's windows as a bigWig track
keywords:
  - gc content
  - fasta
  - fastq
  - bigwig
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
  bigwig:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*{.bw,.windows.bed,.windows.bedgraph,.windows.csv,.windows.tsv,.windows.jsonl,.windows.gff3,.windows.wig,.windows.bed.gz,.windows.bedgraph.gz,.windows.csv.gz,.windows.tsv.gz,.windows.jsonl.gz,.windows.gff3.gz,.windows.wig.gz}":
          type: file
          description: GC as a fraction, for each window. `ext.args3` can name another format.
          pattern: "*{.bw,.windows.bed,.windows.bedgraph,.windows.csv,.windows.tsv,.windows.jsonl,.windows.gff3,.windows.wig,.windows.bed.gz,.windows.bedgraph.gz,.windows.csv.gz,.windows.tsv.gz,.windows.jsonl.gz,.windows.gff3.gz,.windows.wig.gz}"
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
