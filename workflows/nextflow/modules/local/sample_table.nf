process SAMPLE_TABLE {
    label 'process_single'

    input:
    path gather
    path summaries, stageAs: 'summaries/*'

    output:
    path 'gcsweep_mqc.tsv', emit: table

    script:
    """
    python3 ${gather} summaries/* > gcsweep_mqc.tsv
    """

    stub:
    """
    touch gcsweep_mqc.tsv
    """
}
