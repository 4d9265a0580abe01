"""Removing replicas one at a time."""

from pydantic import PositiveInt


class Scaler:
    def __init__(self, cluster):
        self.cluster = cluster

    def drain(self, service: str, replicas: PositiveInt) -> None:
        """Scale down step by step."""
        self.cluster.scale(service, replicas)
        if replicas < 1:  # expect: CPV401
            return
        self.cluster.wait_until_stable(service)
        self.drain(service, replicas - 1)  # expect: CPV302
