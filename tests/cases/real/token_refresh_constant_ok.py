"""API calls that renew an expired session."""


class Portal:
    MAX_LOGINS = 3

    def __init__(self, http, auth):
        self.http = http
        self.auth = auth

    def call(self, method, url, logins=0):
        reply = self.http.request(method, url, headers=self.auth.headers())
        if reply.status_code != 401:
            return reply
        if logins >= self.MAX_LOGINS:
            raise PermissionError(url)
        self.auth.renew()
        return self.call(method, url, logins=logins + 1)
