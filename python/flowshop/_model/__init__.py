"""What a shop is: its line, its jobs and its times."""
