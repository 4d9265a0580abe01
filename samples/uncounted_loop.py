import time


def wait_for_export(api, export_id):
    polls = 0
    while polls < 30:
        if api.status(export_id) == "ready":
            return api.download(export_id)
        polls + 1
        time.sleep(2)
    raise TimeoutError(f"export {export_id} is not ready")
