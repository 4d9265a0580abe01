class Container:
    def failure(self, **details):
        self.module.fail_json(**details)

    def check(self, count):
        if count > 1:
            self.failure(msg="it will not start")

    def start(self, count=0):
        self.check(count)
        if not self.module.exists():
            self.module.create()
            self.start(count + 1)
