class Runner:
    def run(self, job):
        self.steps = 0
        job.prepare(self)  # A job in another module does `runner.steps += ...`.
        self.steps += 1
        if self.steps > 10:
            return "too many steps"
        for each in job.followers:
            self.run(each)


# spared: it_counts_within_one_round
