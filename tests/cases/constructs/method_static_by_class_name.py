class Text:
    @staticmethod
    def dashes(width):
        if width == 0:
            return ""
        return "- " + Text.dashes(width - 2)  # expect: CPV102
