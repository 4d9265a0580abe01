class Client:
    def __init__(self, transport):
        self.transport = transport

    def get(self, path, refreshed=False):
        reply = self.transport.get(path)
        if reply.status == 401 and not refreshed:
            self.transport.refresh()
            return self.get(path, True)
        return reply
