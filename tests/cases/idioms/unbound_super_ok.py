class Base:
    def __init_subclass__(cls, **options):
        super(cls).__init_subclass__(**options)
