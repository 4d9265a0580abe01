class Session:
    def __init__(self, server):
        self.server = server
        self.attempts = 0

    def log_in(self):
        self.attempts += 1
        try:
            return self.server.authenticate()
        except PermissionError:
            if self.attempts >= 3:
                raise
            print(f"attempt {self.attempts} was refused")
            return self.log_in()
