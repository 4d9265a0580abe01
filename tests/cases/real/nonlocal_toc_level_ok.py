"""Table of contents builder."""


def table_of_contents(root, numbered=False):
    lines = []
    level = 0

    def visit(section):
        nonlocal level
        if level > 5:
            return
        level += 1
        if section.draft:
            level -= 1
            return
        bullet = "1." if numbered else "-"
        lines.append("  " * level + f"{bullet} {section.title}")
        for sub in section.subsections:
            visit(sub)
        level -= 1
    visit(root)
    return "\n".join(lines)
