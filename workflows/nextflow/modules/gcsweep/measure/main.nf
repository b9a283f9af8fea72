// Written by gcsweep's modules/template/generate.py. It needs no file outside its folder.

// Quote a value as one word for the shell.
def shellWord(value) {
    return "'" + value.toString().replace("'", "'\\''") + "'"
}

// Each thread holds one contig, which we take to be no longer than the input or 1,000 Mb.
def estimateMegabytes(files, cpus, ext) {
    def basesPerByte = ['2bit': 4, gz: 5, bgz: 5, bz2: 5, xz: 5, zst: 5]
    def bases = files.sum { f -> f.size() * (basesPerByte[f.name.tokenize('.').last().toLowerCase()] ?: 1) }
    def megabases = [bases / 1000000, 1000 * cpus].min()
    def bytesPerBase = 0.5 + ("${ext.args}".contains('--exact-') ? 3.5 : 0) + ("${ext.args3}".contains('sequences') ? 1 : 0)
    return (1000 + 16 * cpus + bytesPerBase * megabases).toInteger()
}

process GCSWEEP_MEASURE {
    tag "${meta.id}"
    label 'process_low'
    // Only gcsweep's warnings go to standard output, and this shows them on the console.
    debug true
    memory { 1.MB * estimateMegabytes(sequences, task.cpus, task.ext) * (2 ** (task.attempt - 1)) }

    input:
    tuple val(meta), path(sequences, stageAs: 'input/*', arity: '1..*'), path(bed, stageAs: 'intervals/*')

    output:
    tuple val(meta), path("*{.measure.tsv,.measure.bed,.measure.bedgraph,.measure.csv,.measure.jsonl,.measure.gff3,.measure.bb,.measure.bw,.measure.tsv.gz,.measure.bed.gz,.measure.bedgraph.gz,.measure.csv.gz,.measure.jsonl.gz,.measure.gff3.gz}"), emit: tsv
    tuple val(meta), path("*.measure.summary.json"), emit: summary
    tuple val(meta), path("*.measure.report.html"), emit: report
    tuple val("${task.process}"), val('gcsweep'), eval("gcsweep --version | cut -d ' ' -f 2"), topic: versions, emit: versions_gcsweep
    tuple val(meta), path("*.measure.fa"), optional: true, emit: fasta

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args instanceof List ? task.ext.args.collect { word -> shellWord(word) }.join(' ') : task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def stem = shellWord("./${prefix}")
    def words = task.ext.args3 ? task.ext.args3.toString().toLowerCase().tokenize() : []
    def chosen = (words - ['annotation', 'sequences'])[0]
    def fasta = 'sequences' in words ? "${stem}.measure.fa" : ''
    def annotated = 'annotation' in words && sequences.size() > 1
    def hasGenes = annotated || "${task.ext.args}" =~ /--(genes|annotation)\b/
    def extension = [bigbed: 'bb', bigwig: 'bw'][chosen] ?: chosen ?: (hasGenes ? 'tsv' : 'tsv')
    def result = stem + shellWord(".measure.${extension}")
    def format = task.ext.args2 ?: (bed.toString() =~ /(?i)\.(gff3?|gtf)(\.(b?gz|bz2|xz|zst))?$/ ? 'gff' : 'bed')
    def title = args =~ /(^|[ '"])--title[ ='"]/ ? '' : shellWord("--title=${meta.id ?: prefix}")
    def intervals = bed ? "--${format} ${shellWord(bed)}" : ''
    def genes = annotated ? "--annotation ${shellWord(sequences.last())}" : ''
    def letters = fasta ? "--sequences ${fasta}" : ''
    def inputs = (annotated ? sequences.toList().dropRight(1) : sequences).collect { sequence -> shellWord(sequence) }.join(' ')
    def label = shellWord("${meta.id ?: prefix} (measure)")
    """
    set -o pipefail
    gcsweep measure \\
        ${inputs} \\
        ${args} \\
        ${title} \\
        ${intervals} \\
        ${genes} \\
        ${letters} \\
        -t ${task.cpus} \\
        -o ${result} \\
        --summary ${stem}.measure.summary.json \\
        --report ${stem}.measure.report.html \\
        2>&1 | tee messages.log >&2
    sed -n '/^gcsweep: warning: /p' messages.log | while IFS= read -r line; do printf '%s: %s\\n' ${label} "\$line"; done
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    def stem = shellWord("./${prefix}")
    def words = task.ext.args3 ? task.ext.args3.toString().toLowerCase().tokenize() : []
    def chosen = (words - ['annotation', 'sequences'])[0]
    def fasta = 'sequences' in words ? "${stem}.measure.fa" : ''
    def annotated = 'annotation' in words && sequences.size() > 1
    def hasGenes = annotated || "${task.ext.args}" =~ /--(genes|annotation)\b/
    def extension = [bigbed: 'bb', bigwig: 'bw'][chosen] ?: chosen ?: (hasGenes ? 'tsv' : 'tsv')
    def result = stem + shellWord(".measure.${extension}")
    """
    touch ${result} ${fasta}
    touch ${stem}.measure.summary.json
    touch ${stem}.measure.report.html
    """
}
