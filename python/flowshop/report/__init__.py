"""Present results to people and to programs."""

__all__: list[str] = []
