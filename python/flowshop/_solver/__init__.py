"""Methods, solving, results, bounds and generators."""
