"""Compiling query objects to SQL."""


class BaseCompiler:
    max_subqueries = 20

    def __init__(self):
        self.depth = 0

    def compile(self, query):
        self.depth += 1
        try:
            if self.depth > self.max_subqueries:
                raise ValueError("too many nested subqueries")
            return self._select(query)
        finally:
            self.depth -= 1

    def _select(self, query):
        source = query.table or f"({self.compile(query.subquery)})"
        sql = f"SELECT {', '.join(query.columns)} FROM {source}"
        if query.distinct:
            sql = sql.replace("SELECT", "SELECT DISTINCT", 1)
        for other in query.unions:
            sql += " UNION " + self.compile(other)
        return sql
