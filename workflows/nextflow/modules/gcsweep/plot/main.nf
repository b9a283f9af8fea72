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

process GCSWEEP_PLOT {
    tag "${meta.id}"
    label 'process_low'
    // Only gcsweep's warnings go to standard output, and this shows them on the console.
    debug true
    memory { 1.MB * estimateMegabytes(sequences, task.cpus, task.ext) * (2 ** (task.attempt - 1)) }

    input:
    tuple val(meta), path(sequences, stageAs: 'input/*', arity: '1..*'), path(annotation, stageAs: 'annotation/*')

    output:
    tuple val(meta), path("*{.plot.svg,.plot.png,.plot.pdf}"), emit: figure
    tuple val("${task.process}"), val('gcsweep'), eval("gcsweep --version | cut -d ' ' -f 2"), topic: versions, emit: versions_gcsweep

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args instanceof List ? task.ext.args.collect { word -> shellWord(word) }.join(' ') : task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def stem = shellWord("./${prefix}")
    def words = task.ext.args3 ? task.ext.args3.toString().toLowerCase().tokenize() : []
    def chosen = (words - ['annotation', 'sequences'])[0]
    def extension = [bigbed: 'bb', bigwig: 'bw'][chosen] ?: chosen ?: 'svg'
    def result = stem + shellWord(".plot.${extension}")
    def title = args =~ /(^|[ '"])--title[ ='"]/ ? '' : shellWord("--title=${meta.id ?: prefix}")
    def genes = annotation ? "--annotation ${shellWord(annotation)}" : ''
    def inputs = sequences.collect { sequence -> shellWord(sequence) }.join(' ')
    def label = shellWord("${meta.id ?: prefix} (plot)")
    """
    set -o pipefail
    gcsweep plot \\
        ${inputs} \\
        ${args} \\
        ${title} \\
        ${genes} \\
        -t ${task.cpus} \\
        -o ${result} \\
        2>&1 | tee messages.log >&2
    sed -n '/^gcsweep: warning: /p' messages.log | while IFS= read -r line; do printf '%s: %s\\n' ${label} "\$line"; done
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    def stem = shellWord("./${prefix}")
    def words = task.ext.args3 ? task.ext.args3.toString().toLowerCase().tokenize() : []
    def chosen = (words - ['annotation', 'sequences'])[0]
    def extension = [bigbed: 'bb', bigwig: 'bw'][chosen] ?: chosen ?: 'svg'
    def result = stem + shellWord(".plot.${extension}")
    """
    touch ${result}
    """
}
