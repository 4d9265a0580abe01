from .interest import compound
