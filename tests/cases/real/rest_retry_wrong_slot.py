"""Small REST client."""

import logging

log = logging.getLogger(__name__)


class RestClient:
    def __init__(self, session, base_url):
        self.session = session
        self.base_url = base_url

    def get(self, path, params=None, timeout=10, attempt=0):
        response = self.session.get(self.base_url + path, params=params, timeout=timeout)
        if response.status_code >= 500:
            if attempt >= 3:
                response.raise_for_status()
                return None
            log.warning("GET %s answered %d", path, response.status_code)
            return self.get(path, params, attempt + 1)  # expect: CPV201|CPV202
        return response.json()
