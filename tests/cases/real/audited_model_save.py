"""Models that record who changed them."""

import time


class Model:
    def save(self, connection, **options):
        return connection.upsert(type(self).__name__, vars(self), **options)


class AuditedModel(Model):
    def save(self, connection, user=None, **options):
        if user is not None:
            self.modified_by = user.name
        else:
            self.modified_by = "system"
        self.modified_at = time.time()
        return self.save(connection, **options)  # expect: CPV101
