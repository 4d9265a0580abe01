def checksum(data, seed):
    return (sum(data) + seed) % 256


class Packet:
    def checksum(self, data, seed=0):
        return checksum(data, seed + 1)
