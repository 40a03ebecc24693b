"""The checker of plans. It shares no timing code with the core."""
