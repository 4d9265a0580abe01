"""Expanding nested directory groups."""


def members_of(directory, group_dn, active_only=True):
    people = set()

    def expand(dn, hops=0):
        if hops == 10:
            raise RuntimeError(f"group nesting too deep at {dn}")
        entry = directory.read(dn)
        if entry.alias_of:
            expand(entry.alias_of, hops + 1)
        elif entry.is_group:
            for member in entry.members:
                expand(member, hops + 1)
        elif entry.active or not active_only:
            people.add(entry.uid)
    expand(group_dn)
    return people
