"""Table of contents builder."""


def table_of_contents(root, numbered=False):
    lines = []
    level = 0

    def visit(section):
        nonlocal level
        if level > 5:
            return
        level += 1  # expect: CPV303
        if section.draft:
            return  # expect: CPV303
        bullet = "1." if numbered else "-"
        lines.append("  " * level + f"{bullet} {section.title}")
        for sub in section.subsections:
            visit(sub)
        level -= 1
    visit(root)
    return "\n".join(lines)
