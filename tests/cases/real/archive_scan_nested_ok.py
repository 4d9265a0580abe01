"""Scanning uploads that contain archives."""


def scan(item, engine, findings, nesting=0):
    """Scan item and whatever is packed inside it."""
    if nesting > 4:
        findings.append((item.name, "nested too deeply"))
        return
    if item.is_archive:
        for member in item.members():
            scan(member, engine, findings, nesting + 1)
    elif item.is_email:
        for attachment in item.attachments():
            scan(attachment, engine, findings, nesting + 1)
    elif engine.matches(item.read()):
        findings.append((item.name, "match"))
