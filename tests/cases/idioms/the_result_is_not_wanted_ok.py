class Store:
    def name(self):
        try:
            return self.client.lookup()
        except OSError:
            raise LookupError(self.name()) from None


# spared: the_result_is_not_wanted
