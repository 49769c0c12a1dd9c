"""report.html: the calculations, in one file."""
