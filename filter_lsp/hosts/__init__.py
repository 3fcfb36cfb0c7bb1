"""One module for each kind of file: it finds the filters and knows the quoting."""
