"""The same work done with other libraries, a module for each."""
