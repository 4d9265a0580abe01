def close_all(handles, index=0):
    if index >= len(handles):
        return
    try:
        handles[index].close()
    finally:
        close_all(handles, index + 1)
