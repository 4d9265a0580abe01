def flush(sink, batches):
    while batches > 0:
        sink.write(batches)
        batches -= 1
        flush(sink, batches)
