def flush(sink, batches):
    while batches > 0:
        sink.write(batches)
        flush(sink, batches)  # expect: CPV102
        batches -= 1
