class Poller:
    def __init__(self):
        self.polls = 0

    def _bump(self, name):
        setattr(self, name, getattr(self, name) + 1)

    def wait(self, job):
        if job.done() or self.polls > 9:
            return
        self._bump("polls")
        self.wait(job)
