import time


def publish(broker, topic, payload, failures=0):
    if broker.send(topic, payload):
        return
    if failures == 8:
        raise ConnectionError(topic)
    time.sleep(min(2**failures, 30))
    publish(broker, topic, payload, failures + 1)
