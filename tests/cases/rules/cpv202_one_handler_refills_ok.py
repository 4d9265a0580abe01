class Mailer:
    def __init__(self, smtp):
        self.smtp = smtp

    def send(self, message, tries_left=3):
        if tries_left < 1:
            return False
        try:
            self.smtp.deliver(message)
        except TimeoutError:
            return self.send(message, tries_left - 1)
        except ConnectionError:
            self.smtp.reconnect()
            return self.send(message, tries_left - 1)
        return True
