// Scan every sample of a sample sheet with gcsweep. See docs/pipelines.md.

include { GCSWEEP_REGIONS } from './modules/gcsweep/regions/main'
include { GCSWEEP_WINDOWS } from './modules/gcsweep/windows/main'
include { GCSWEEP_CORES } from './modules/gcsweep/cores/main'
include { GCSWEEP_LONGEST } from './modules/gcsweep/longest/main'
include { GCSWEEP_DENSEST } from './modules/gcsweep/densest/main'
include { GCSWEEP_ISLANDS } from './modules/gcsweep/islands/main'
include { GCSWEEP_MEASURE } from './modules/gcsweep/measure/main'
include { GCSWEEP_STRATA } from './modules/gcsweep/strata/main'
include { SAMPLE_TABLE } from './modules/local/sample_table'

// A site's parameters may be of any class, and JSON takes few.
def asText(value) {
    return value instanceof List ? value.collect { item -> item?.toString() } : value?.toString()
}

// Return what scripts/plan.py prints, or stop the run with the faults that it finds.
def makePlan(script, given) {
    def settings = given.collectEntries { name, value -> [name, asText(value)] }
    def request = groovy.json.JsonOutput.toJson([engine: 'nextflow', settings: settings])
    def child = new ProcessBuilder(['python3', '-B', script.toString()]).redirectErrorStream(true).start()
    child.outputStream.withWriter('UTF-8') { writer -> writer.write(request) }
    def printed = child.inputStream.getText('UTF-8')
    if (child.waitFor() != 0) {
        error(printed.trim())
    }
    def plan = new groovy.json.JsonSlurperClassic().parseText(printed)
    plan.warnings.each { warning -> log.warn(warning) }
    if (!plan.samples) {
        error('no sample sheet: give one with --samples FILE')
    }
    return plan
}

// Nextflow reads --outdir 1.10 as the number 1.1, which is another run's folder.
def checkOutdir(outdir, commandLine) {
    def typed = (commandLine =~ /--outdir[= ]'?([\d.]+)/).collect { match -> match[1] }
    if (outdir instanceof Number && typed && typed.last() != outdir.toString()) {
        error("--outdir ${typed.last()} is read as the number ${outdir}; write ./${typed.last()}")
    }
}

// The input of a command's process. The strict parser of Nextflow 25.04 leaves ext.args out of the
// cache key, so -resume would ignore a change of options. The meta map is always in the key.
def jobsOf(plan, command) {
    def samples = command in plan.run ? plan.samples : [:]
    return samples.collect { name, sample ->
        def job = [[id: name, options: plan.commands[command].options], file(sample.path, glob: false)]
        command == 'measure' ? job + [sample.bed ? file(sample.bed, glob: false) : []] : job
    }
}

workflow {
    def scripts = projectDir.resolveSibling('scripts')
    def plan = makePlan(scripts.resolve('plan.py'), params)
    checkOutdir(params.outdir, workflow.commandLine)

    GCSWEEP_REGIONS(channel.fromList(jobsOf(plan, 'regions')))
    GCSWEEP_WINDOWS(channel.fromList(jobsOf(plan, 'windows')))
    GCSWEEP_CORES(channel.fromList(jobsOf(plan, 'cores')))
    GCSWEEP_LONGEST(channel.fromList(jobsOf(plan, 'longest')))
    GCSWEEP_DENSEST(channel.fromList(jobsOf(plan, 'densest')))
    GCSWEEP_ISLANDS(channel.fromList(jobsOf(plan, 'islands')))
    GCSWEEP_MEASURE(channel.fromList(jobsOf(plan, 'measure')))
    GCSWEEP_STRATA(channel.fromList(jobsOf(plan, 'strata')))

    // After an ignored failure the table would lack a sample, and nothing in it would say so.
    def expected = plan.samples.size() * plan.run.count { command -> plan.commands[command].outputs.summary }
    def least = params.keep_going.toString().toBoolean() ? [expected, 1].max() : 1

    // Sorted, so that the order in which jobs finish does not change the table's cache key.
    def summaries = GCSWEEP_REGIONS.out.summary
        .mix(
            GCSWEEP_CORES.out.summary,
            GCSWEEP_LONGEST.out.summary,
            GCSWEEP_DENSEST.out.summary,
            GCSWEEP_ISLANDS.out.summary,
            GCSWEEP_MEASURE.out.summary,
            GCSWEEP_STRATA.out.summary,
        )
        .map { _meta, summary -> summary }
        .toSortedList { a, b -> a.name <=> b.name }
        .filter { found -> found.size() >= least }
    SAMPLE_TABLE(scripts.resolve('sample_table.py'), summaries)
}
