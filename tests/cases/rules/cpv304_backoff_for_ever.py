import time


def publish(broker, topic, payload, failures=0):
    if broker.send(topic, payload):
        return
    time.sleep(min(2**failures, 30))
    publish(broker, topic, payload, failures + 1)  # expect: CPV304
