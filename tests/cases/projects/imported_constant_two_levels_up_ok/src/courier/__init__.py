from .defaults import RETRY_COST
