# Written by gcsweep's modules/template/generate.py.
name: gcsweep_plot
description: Draw a map of a genome, with its genes, domains, GC and GC skew
keywords:
  - gc content
  - fasta
  - fastq
  - genome map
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
    - annotation:
        type: file
        description: The genes to draw, or `[]` for those of the sequence file, if it has any
        pattern: "*.{gff,gff3,gtf,gb,gbk,gbff,embl}{,.gz}"
output:
  figure:
    - - meta:
          type: map
          description: "Sample information, such as `[ id:'lambda' ]`"
      - "*{.plot.svg,.plot.png,.plot.pdf}":
          type: file
          description: The figure, as SVG. `ext.args3` can name another format.
          pattern: "*{.plot.svg,.plot.png,.plot.pdf}"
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
