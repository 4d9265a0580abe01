def serve(receive):
    done = 0
    while done != 1:
        if receive() is None:
            done = 1
            break
    return done


# spared: it_is_a_flag
