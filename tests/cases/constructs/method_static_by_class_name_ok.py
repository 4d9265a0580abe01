class Text:
    @staticmethod
    def dashes(width):
        if width < 2:
            return ""
        return "- " + Text.dashes(width - 2)
