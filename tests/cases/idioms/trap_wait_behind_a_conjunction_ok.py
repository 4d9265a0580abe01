def _poll(job, wanted):
    if wanted <= 0:
        return None
    if job.is_done() and wanted >= 1:
        return job.result
    return _poll(job, wanted)


def wait(job, options):
    return _poll(job, options.results)


# spared: it_is_a_setting
