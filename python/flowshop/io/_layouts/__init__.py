"""The reader's middle pass: sheets of cells become named tables."""
