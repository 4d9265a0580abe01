"""Serialising comment threads."""


class ThreadSerializer:
    @classmethod
    def dump(cls, comment, viewer=None, level=0, max_level=4):
        data = {"id": comment.id, "text": "[removed]" if comment.deleted else comment.text}
        if viewer is not None:
            data["own"] = comment.author == viewer
        if level < max_level:
            data["replies"] = [
                cls.dump(reply, viewer, level + 1, max_level)
                for reply in comment.replies
            ]
        return data
