def refused():
    raise IOError


class C:
    def __init__(self, hosts):
        self.hosts = hosts

    def connect(self, tries=3):
        assert_ok.append(tries)
        try:
            return self.hosts[0]()
        except IOError:
            if tries > 0:
                return self.connect(tries - 1)
            self.hosts.pop(0)
            if not self.hosts:
                raise
            return self.connect()


assert_ok = []
C([refused, refused, int]).connect()
print(min(assert_ok))  # 0
