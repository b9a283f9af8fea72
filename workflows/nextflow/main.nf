// Scan every sample of a sample sheet with gcsweep. See docs/pipelines.md.

include { GCSWEEP_REGIONS } from './modules/gcsweep/regions/main'
include { GCSWEEP_WINDOWS } from './modules/gcsweep/windows/main'
include { SAMPLE_TABLE } from './modules/local/sample_table'

// Return [meta, file] for each sample, or stop the run with the faults in the sheet.
def readSamples(reader, sheet) {
    // Nextflow leaves these characters unquoted in the shell line that stages a file.
    def refuse = '--refuse=$*?[]{}'
    def command = ['python3', reader.toString(), refuse, '--', sheet.toString()]
    def child = new ProcessBuilder(command).redirectErrorStream(true).start()
    def printed = child.inputStream.getText('UTF-8')
    if (child.waitFor() != 0) {
        error(printed.trim())
    }
    def samples = new groovy.json.JsonSlurper().parseText(printed)
    return samples.collect { name, location -> [[id: name], file(location, glob: false)] }
}

// Nextflow accepts any parameter, and turns one that has no value into `true`.
def checkParams(given) {
    def known = ['samples', 'outdir', 'regions_args', 'windows_args']
    given.each { name, value ->
        if (!known.contains(name)) {
            log.warn("--${name} is not used. The parameters are --${known.join(', --')}.")
        }
        else if (value.toString() == 'true') {
            error("--${name} needs a value. Write one that starts with a hyphen as --${name}=VALUE.")
        }
    }
    if (!given.samples) {
        error('no sample sheet: give one with --samples FILE')
    }
}

// The strict parser of Nextflow 25.04 leaves ext.args out of the cache key, so -resume would
// return results made with other options. The meta map is always in the key.
def keyedOn(samples, options) {
    return samples.map { meta, sequences -> [meta + [options: options], sequences] }
}

workflow {
    checkParams(params)
    def scripts = projectDir.resolveSibling('scripts')
    def samples = channel.fromList(readSamples(scripts.resolve('sample_sheet.py'), params.samples))

    GCSWEEP_REGIONS(keyedOn(samples, params.regions_args))
    GCSWEEP_WINDOWS(keyedOn(samples, params.windows_args))

    // Sorted, so that the order in which jobs finish does not change the table's cache key.
    def summaries = GCSWEEP_REGIONS.out.summary
        .map { _meta, summary -> summary }
        .toSortedList { a, b -> a.name <=> b.name }
        .filter { found -> !found.isEmpty() }
    SAMPLE_TABLE(scripts.resolve('sample_table.py'), summaries)
}
