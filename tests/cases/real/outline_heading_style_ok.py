"""Rendering an outline as Markdown."""


def render(section, lines, level=0):
    if level > 6:
        return
    if level >= 4:
        lines.append(f"**{section.title}**")
    elif level >= 1:
        lines.append(f"- {section.title}")
    else:
        lines.append(f"# {section.title}")
    if section.summary:
        lines.append(section.summary)
    for child in section.children:
        render(child, lines, level + 1)
