"""Model serialisation across relations."""

import dataclasses
import json
import logging

log = logging.getLogger(__name__)


@dataclasses.dataclass
class Record:
    table: str
    columns: dict
    owner: "Record | None" = None
    related: "list[Record]" = dataclasses.field(default_factory=list)

    def public_columns(self, hide):
        return {k: v for k, v in self.columns.items() if k not in hide}

    def to_dict(self, hide=(), levels=2):
        data = self.public_columns(hide)
        data["_table"] = self.table
        if levels <= 0:
            log.debug("relations of %s left out", self.table)
            return data
        if self.owner is not None:
            data["owner"] = self.owner.to_dict(hide, levels - 1)
        data["related"] = [row.to_dict(hide, levels=levels - 1) for row in self.related]
        return data

    def to_json(self, **options):
        return json.dumps(self.to_dict(**options), default=str)
