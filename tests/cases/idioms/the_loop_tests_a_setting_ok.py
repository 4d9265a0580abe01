def read_all(stream, size=0):
    chunks = []
    while chunk := stream.read():
        chunks.append(chunk)
        if size > 0:
            break
    return chunks


# spared: the_loop_tests_a_setting
