// Scan every sample of a sample sheet with gcsweep. See docs/pipelines.md.

include { GCSWEEP_REGIONS } from './modules/gcsweep/regions/main'
include { GCSWEEP_WINDOWS } from './modules/gcsweep/windows/main'
include { GCSWEEP_CORES } from './modules/gcsweep/cores/main'
include { GCSWEEP_DOMAINS } from './modules/gcsweep/domains/main'
include { GCSWEEP_LONGEST } from './modules/gcsweep/longest/main'
include { GCSWEEP_DENSEST } from './modules/gcsweep/densest/main'
include { GCSWEEP_ISLANDS } from './modules/gcsweep/islands/main'
include { GCSWEEP_MEASURE } from './modules/gcsweep/measure/main'
include { GCSWEEP_MEASURE as GCSWEEP_GFF_MEASURE } from './modules/gcsweep/measure/main'
include { GCSWEEP_STRATA } from './modules/gcsweep/strata/main'
include { GCSWEEP_PLOT } from './modules/gcsweep/plot/main'
include { SAMPLE_TABLE } from './modules/local/sample_table'
include { helpText; makePlan; checkOutdir; keepOnlyIfRunSucceeds; versionsYaml } from './modules/local/utilities'

def fileOrNone(path) {
    return path ? file(path, glob: false) : []
}

// The input of a command's process. The strict parser of Nextflow 25.04 leaves `ext` out of the
// cache key, so -resume would ignore a change of options. The meta map is always in the key.
def jobsOf(plan, command) {
    def settings = plan.commands[command]
    def samples = plan.samples.findAll { _name, sample -> command in sample.run }
    return samples.collect { name, sample ->
        def sequences = file(sample.path, glob: false)
        def annotation = settings.annotated ? sample.annotation : null
        def meta = [id: name, options: settings.options, outputs: settings.outputs.values().sort().join(' ')]
        def job = [meta, annotation && command != 'plot' ? [sequences, fileOrNone(annotation)] : sequences]
        def third = [measure: sample.gff ?: sample.bed, plot: annotation]
        third.containsKey(command) ? job + [fileOrNone(third[command])] : job
    }
}

workflow {
    if (params.help && params.help != 'false') {
        println(helpText(projectDir.resolve('nextflow_schema.json')))
        return
    }

    def scripts = projectDir.resolveSibling('scripts')
    def plan = makePlan(scripts.resolve('plan.py'), params, workflow.commandLine)
    checkOutdir(params.outdir, workflow.commandLine)

    def hasTable = plan.run.any { command -> plan.commands[command].outputs.summary }
    def outdir = file(plan.outdir, glob: false)
    if (hasTable && !workflow.preview) {
        keepOnlyIfRunSucceeds(outdir.resolve(plan.table))
    }

    GCSWEEP_REGIONS(channel.fromList(jobsOf(plan, 'regions')))
    GCSWEEP_WINDOWS(channel.fromList(jobsOf(plan, 'windows')))
    GCSWEEP_CORES(channel.fromList(jobsOf(plan, 'cores')))
    GCSWEEP_DOMAINS(channel.fromList(jobsOf(plan, 'domains')))
    GCSWEEP_LONGEST(channel.fromList(jobsOf(plan, 'longest')))
    GCSWEEP_DENSEST(channel.fromList(jobsOf(plan, 'densest')))
    GCSWEEP_ISLANDS(channel.fromList(jobsOf(plan, 'islands')))
    def measureJobs = jobsOf(plan, 'measure')
    def gffJobs = measureJobs.findAll { job -> plan.samples[job[0].id].gff }
    GCSWEEP_MEASURE(channel.fromList(measureJobs - gffJobs))
    GCSWEEP_GFF_MEASURE(channel.fromList(gffJobs))
    GCSWEEP_STRATA(channel.fromList(jobsOf(plan, 'strata')))
    GCSWEEP_PLOT(channel.fromList(jobsOf(plan, 'plot')))

    // Sorted, so that the order in which jobs finish does not change the table's cache key.
    def summaries = GCSWEEP_REGIONS.out.summary
        .mix(
            GCSWEEP_CORES.out.summary,
            GCSWEEP_DOMAINS.out.summary,
            GCSWEEP_LONGEST.out.summary,
            GCSWEEP_DENSEST.out.summary,
            GCSWEEP_ISLANDS.out.summary,
            GCSWEEP_MEASURE.out.summary,
            GCSWEEP_GFF_MEASURE.out.summary,
            GCSWEEP_STRATA.out.summary,
        )
        .map { _meta, summary -> summary }
        .toSortedList { a, b -> a.name <=> b.name }
        .filter { found -> found.size() > 0 }
    SAMPLE_TABLE(scripts.resolve('sample_table.py'), summaries)

    channel.topic('versions')
        .unique()
        .toList()
        .map { versions -> versionsYaml(versions) }
        .collectFile(name: 'gcsweep_software_mqc_versions.yml', storeDir: outdir.resolve('pipeline_info'))
}
